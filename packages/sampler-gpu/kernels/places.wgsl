// The string with idle places merged in. It is never written out: two bitmaps say which of its entries are idle and
// which are places, and `ranks` holds how many of each lie before every word of them.

/** An entry of the merged string. */
struct Entry {
  bond: u32,
  isIdle: bool,
  isPlace: bool,
  /** The number of places before it. */
  place: u32,
}

fn countMerged() -> u32 {
  return chain.order + rewiring.idle;
}

fn countMergedStates() -> f32 {
  return f32(countMerged() + 1u);
}

fn drawCounts() {
  let words = keyedBlock(FOR_COUNTS, 0u);
  rewiring.darts = block.fewestDarts + countAtMost(block.dartThresholds, block.dartThresholdCount, words.x);
  rewiring.idle = block.fewestIdle + countAtMost(block.idleThresholds, block.idleThresholdCount, words.y);
  rewiring.missing = rewiring.idle;
}

/** Item: 32 entries. */
fn clearPlaces(work: Work) {
  for (var word = work.first + lane; word < min(work.end, divideUp(countMerged(), 32u)); word += TEAM) {
    countStep();
    setCell(block.idle, word, 0u);
    setCell(block.marked, word, 0u);
  }
}

/** Sets an entry's bit, and tells whether it was clear. */
fn setBit(bitmap: u32, entry: u32) -> bool {
  return !hasBit(orCell(bitmap, entry >> 5u, 1u << (entry & 31u)), entry);
}

/** Throws the darts from `first` to `end` of a stream at `span` positions. Gives the bits that this lane set anew. */
fn throwDarts(purpose: u32, bitmap: u32, span: u32, first: u32, end: u32) -> u32 {
  var hits = 0u;
  for (var item = first / 4u + lane; 4u * item < end; item += TEAM) {
    var words = keyedBlock(purpose, item);
    for (var dart = 4u * item; dart < min(end, 4u * item + 4u); dart++) {
      countStep();
      let entry = below(words.x, span);
      if (dart >= first) & (entry < countMerged()) {
        hits += u32(setBit(bitmap, entry));
      }
      words = words.yzwx;
    }
  }
  return hits;
}

/** Item: four darts. */
fn markOperators(work: Work) {
  throwDarts(FOR_DARTS, block.marked, block.span, 4u * work.first, min(4u * work.end, rewiring.darts));
}

/**
 * The first distinct positions are the idle places. As many darts as there are places missing cannot be too many, so
 * they may land in any order. Item: four darts; the last goes on until none is missing.
 */
fn placeIdle(work: Work) {
  loop {
    let allowed = select(4u * work.end - rewiring.idleDarts, rewiring.missing, work.closes == 1u);
    let darts = uniformly(min(rewiring.missing, allowed));
    if darts == 0u {
      break;
    }
    let first = rewiring.idleDarts;
    rewiring.idleDarts += darts;
    let hits = throwDarts(FOR_IDLE_POSITIONS, block.idle, countMerged(), first, rewiring.idleDarts);
    meet();
    rewiring.missing -= sumOverLanes(hits).all;
  }
}

/** Item: two idle places. */
fn drawIdleBonds(work: Work) {
  for (var item = work.first + lane; item < work.end; item += TEAM) {
    countStep();
    let words = keyedBlock(FOR_IDLE_BONDS, item);
    setWord(block.idleBonds, 2u * item, drawBond(words.x, words.y));
    setWord(block.idleBonds, 2u * item + 1u, drawBond(words.z, words.w));
  }
}

/** Item: 32 entries. */
fn rankPlaces(work: Work) {
  for (var first = work.first; first < work.end; first += TEAM) {
    countStep();
    let word = first + lane;
    var bits = vec2u();
    if word < work.end {
      bits = vec2u(cellAt(block.idle, word), cellAt(block.marked, word));
    }
    let idle = sumOverLanes(countOneBits(bits.x));
    let places = sumOverLanes(countOneBits(bits.x | bits.y));
    if word < work.end {
      pairs[at(block.ranks, word)] = vec2u(rewiring.idleRanked + idle.before, rewiring.places + places.before);
    }
    rewiring.idleRanked += idle.all;
    rewiring.places += places.all;
  }
}

fn lookUpEntry(index: u32) -> Entry {
  let idle = cellAt(block.idle, index >> 5u);
  let places = idle | cellAt(block.marked, index >> 5u);
  let before = pairs[at(block.ranks, index >> 5u)] + vec2u(countBelow(idle, index), countBelow(places, index));
  var entry = Entry(0u, hasBit(idle, index), hasBit(places, index), before.y);
  if entry.isIdle {
    entry.bond = wordAt(block.idleBonds, before.x);
  } else {
    entry.bond = readNewBond(placeOf(index - before.x, chain.reversed));
  }
  return entry;
}
