// The engine's `digestInSteps` for every chain of a shard, so that the strings need not leave the device. It is SHA-256
// (FIPS 180-4), with one invocation for each chain. This kernel shares nothing with the others but the buffers of words.

const DIGEST_WIDTH = 32u;
/** The chunks of 16 words that one dispatch hashes. */
const DIGEST_CHUNKS = 96u;
/** The message starts with two lengths and the generator of the updates. */
const HEAD_WORDS = 18u;

/** Where a chain lies. Its word i is at `first + i × stride` of its bank, the operators before the partners. */
struct Seat {
  bank: u32,
  first: u32,
  stride: u32,
  /** The places of its `State`'s fields in `states`. */
  random: u32,
  order: u32,
  reversed: u32,
  capacity: u32,
  bondMask: u32,
  sites: u32,
  partners: u32,
  trace: u32,
}

struct Hash {
  words: array<u32, 8>,
  chunks: u32,
}

@group(0) @binding(0) var<storage, read> seats: array<Seat>;
@group(0) @binding(1) var<storage, read> states: array<u32>;
@group(0) @binding(2) var<storage, read_write> hashes: array<Hash>;

var<private> block: Seat;
var<private> order: u32;
var<private> reversed: u32;

fn chainWord(index: u32) -> u32 {
  return loadWord(block.first + index * block.stride);
}

/** A word of the message as the host has it; see `Unpacker` in readback.ts. One bit follows the last, and then zeros. */
fn messageWord(index: u32) -> u32 {
  if index < HEAD_WORDS {
    return select(states[block.random + max(index, 2u) - 2u], select(order, block.partners, index == 1u), index < 2u);
  }
  let place = index - HEAD_WORDS;
  if place < order {
    return chainWord(select(place, block.capacity - 1u - place, reversed == 1u)) & block.bondMask;
  }
  let end = place - order;
  if end < block.partners {
    let side = select(0u, block.sites, (end < block.sites) == (block.trace == 1u));
    return side + chainWord(block.capacity + (end + reversed * block.sites) % (2u * block.sites));
  }
  return select(0u, 0x80u, end == block.partners);
}

fn rotateRight(word: u32, bits: u32) -> u32 {
  return (word >> bits) | (word << (32u - bits));
}

fn swapBytes(word: u32) -> u32 {
  return (rotateRight(word, 8u) & 0xff00ff00u) | (rotateRight(word, 24u) & 0x00ff00ffu);
}

/** The standard's working variables a to d, and e to h. */
var<private> front: vec4u;
var<private> back: vec4u;
/** The last 16 words of the schedule, oldest first. They shift, so that no index is a variable. */
var<private> recent: array<vec4u, 4>;

/** One of the 64 rounds, with the next word of the schedule. */
fn mix(turn: u32, word: u32) {
  let a = front.x;
  let e = back.x;
  let choice = (e & back.y) ^ (~e & back.z);
  let majority = (a & front.y) ^ (a & front.z) ^ (front.y & front.z);
  let added = back.w + (rotateRight(e, 6u) ^ rotateRight(e, 11u) ^ rotateRight(e, 25u)) + choice + CUBE_ROOTS[turn] + word;
  back = vec4u(front.w + added, back.xyz);
  front = vec4u(added + (rotateRight(a, 2u) ^ rotateRight(a, 13u) ^ rotateRight(a, 22u)) + majority, front.xyz);
  recent = array(
    vec4u(recent[0].yzw, recent[1].x),
    vec4u(recent[1].yzw, recent[2].x),
    vec4u(recent[2].yzw, recent[3].x),
    vec4u(recent[3].yzw, word),
  );
}

fn scheduledWord() -> u32 {
  let early = recent[0].y;
  let late = recent[3].z;
  return recent[0].x + (rotateRight(early, 7u) ^ rotateRight(early, 18u) ^ (early >> 3u)) + recent[2].y +
    (rotateRight(late, 17u) ^ rotateRight(late, 19u) ^ (late >> 10u));
}

@compute @workgroup_size(DIGEST_WIDTH)
fn main(@builtin(global_invocation_id) invocation: vec3u) {
  if invocation.x >= arrayLength(&seats) {
    return;
  }
  block = seats[invocation.x];
  order = min(states[block.order], block.capacity);
  reversed = states[block.reversed];
  let length = HEAD_WORDS + order + block.partners;
  // The padding ends with the length in bits, in two words.
  let chunks = (length + 3u + 15u) / 16u;
  let hash = hashes[invocation.x];
  let start = hash.words;
  front = select(vec4u(start[0], start[1], start[2], start[3]), SQUARE_ROOTS[0], hash.chunks == 0u);
  back = select(vec4u(start[4], start[5], start[6], start[7]), SQUARE_ROOTS[1], hash.chunks == 0u);
  let end = min(chunks, hash.chunks + DIGEST_CHUNKS);
  for (var chunk = hash.chunks; chunk < end; chunk++) {
    let before = array(front, back);
    for (var turn = 0u; turn < 16u; turn++) {
      let bits = select(length >> 27u, length << 5u, turn == 15u);
      mix(turn, select(swapBytes(messageWord(16u * chunk + turn)), bits, chunk + 1u == chunks && turn >= 14u));
    }
    for (var turn = 16u; turn < 64u; turn++) {
      mix(turn, scheduledWord());
    }
    front += before[0];
    back += before[1];
  }
  hashes[invocation.x] = Hash(array(front.x, front.y, front.z, front.w, back.x, back.y, back.z, back.w), end);
}
