// `bins` holds a word of faults, the witness's own row, and then a row for each group of each bin. A row counts its
// samples and then has the task's columns. Chains add to it directly, and integers make their order irrelevant.

/** A counter has 96 bits: room for 2³⁷ samples of the square of the longest string. */
const COUNTER_WORDS = 3u;
const WITNESS_ROW = 1u;
const NO_BIN = 0u;

const STRING_OVERFLOW = 1u;
const LOOPS_CUT_SHORT = 2u;

fn reportFault(fault: u32) {
  atomicOr(&bins[0], fault);
}

/** Adds one word of a counter, and gives the carry. */
fn addWord(place: u32, word: u32) -> u32 {
  if word == 0u {
    return 0u;
  }
  return u32(atomicAdd(&bins[place], word) > ~word);
}

fn addToCounter(place: u32, value: Wide) {
  let middle = addWide(Wide(value.y, select(0u, ~0u, isNegative(value))), Wide(addWord(place, value.x), 0u));
  addWord(place + 2u, middle.y + addWord(place + 1u, middle.x));
}

fn addToRow(counter: u32, value: Wide) {
  let group = (block.placeInGroup + lane) / block.groupSize;
  addToCounter(control.bin + block.firstRow + block.rowWords * group + COUNTER_WORDS * counter, value);
  if block.firstChain + lane == control.witness {
    addToCounter(WITNESS_ROW + COUNTER_WORDS * counter, value);
  }
}

fn addToColumn(column: u32, value: Wide) {
  addToRow(1u + column, value);
}

/** Counts the sample and adds all but the correlations, in the order of `ThermalColumn`. It is a single item. */
fn addToBins(range: Range) {
  if range.opens == 0u {
    return;
  }
  var counters = array(
    Wide(1u, 0u),
    Wide(select(chain.order, chain.antiparallelDraws, KIND == POWER), 0u),
    squareWide(chain.order),
    Wide(chain.windings.spatialSquares.x, 0u),
    Wide(chain.windings.spatialSquares.y, 0u),
    chain.windings.temporalSquares,
    chain.windings.sizeSquares,
    withoutGuardBits(chain.susceptibility.alongX),
    withoutGuardBits(chain.susceptibility.alongY),
  );
  for (var counter = 0u; counter < select(2u, block.rowWords / COUNTER_WORDS, KIND == THERMAL); counter++) {
    addToRow(counter, counters[counter]);
  }
}
