// The random words of rewiring and of the spectra depend only on what they are for, so lanes may draw them in any order.

const FOR_COUNTS = 0u;
const FOR_DARTS = 1u;
const FOR_IDLE_POSITIONS = 2u;
const FOR_IDLE_BONDS = 3u;
/** The coins' purpose follows that of the colours. */
const FOR_COLOURS = 4u;

const KEY_PARITY = 0x1bd11bdau;

fn mixPairs(words: vec4u, bits: vec2u) -> vec4u {
  let added = words.xz + words.yw;
  let mixed = ((words.yw << bits) | (words.yw >> (32u - bits))) ^ added;
  return vec4u(added.x, mixed.y, added.y, mixed.x);
}

/** Threefry-4×32 with 20 rounds (Salmon, Moraes, Dror and Shaw, 2011). */
fn threefry(key: vec4u, counter: vec4u) -> vec4u {
  var keys = key;
  var spareKey = KEY_PARITY ^ key.x ^ key.y ^ key.z ^ key.w;
  var words = counter + keys;
  for (var turn = 1u; turn <= 5u; turn++) {
    let early = select(vec4u(6u, 20u, 17u, 11u), vec4u(10u, 26u, 11u, 21u), turn % 2u == 1u);
    let late = select(vec4u(25u, 10u, 18u, 20u), vec4u(13u, 27u, 23u, 5u), turn % 2u == 1u);
    words = mixPairs(mixPairs(mixPairs(mixPairs(words, early.xy), early.zw), late.xy), late.zw);
    let leaving = keys.x;
    keys = vec4u(keys.yzw, spareKey);
    spareKey = leaving;
    words += keys + vec4u(0u, 0u, 0u, turn);
  }
  return words;
}

/** Words 4 × `index` to 4 × `index` + 3 of a stream that belongs to no level. */
fn keyedBlock(purpose: u32, index: u32) -> vec4u {
  return threefry(rewiring.key, vec4u(index, purpose, 0u, 0u));
}
