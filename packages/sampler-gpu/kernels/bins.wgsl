// `bins` holds a word of faults, the tallies, the witness's own row, and then a row for each group of each bin. A row
// counts its samples and then has the task's columns. Chains add to it directly, and integers make their order
// irrelevant.

/** A counter has 96 bits: room for 2³⁷ samples of the square of the longest string. */
const COUNTER_WORDS = 3u;
const WITNESS_ROW = 128u;
const NO_BIN = 0u;

const STRING_OVERFLOW = 1u;
const LOOPS_CUT_SHORT = 2u;

// generate.ts writes a constant for each of the engine's `thermalColumns`, such as WINDING_X; the one for y follows that
// for x. It also counts them in MOST_SUMS, and has a bit for each in REAL_COLUMNS.
const ENERGY = ORDER;

/** The task's columns that `sums` holds. */
fn countSums() -> u32 {
  return select(1u, min(MOST_SUMS, block.sumCount), KIND == THERMAL);
}

/** This lane's part of the sweep's columns, correlations apart. `gatherSums` moves all parts to lane 0. */
var<private> sums: array<Wide, MOST_SUMS>;

fn addToSum(column: u32, value: Wide) {
  sums[column] = addWide(sums[column], value);
}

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
  let group = (block.placeInGroup + seat) / block.groupSize;
  addToCounter(control.bin + block.firstRow + block.rowWords * group + COUNTER_WORDS * counter, value);
  if block.firstChain + seat == control.witness {
    addToCounter(WITNESS_ROW + COUNTER_WORDS * counter, value);
  }
}

fn addToColumn(column: u32, value: Wide) {
  addToRow(1u + column, value);
}

/** Counts the sample and adds all but the correlations. It is a single item. */
fn addToBins(range: Range) {
  if isEmpty(range) {
    return;
  }
  gatherSums();
  if lane == 0u {
    if measuresMoments() {
      completeMoments();
    }
    var columns = sums;
    if KIND != POWER {
      columns[ENERGY] = Wide(chain.order, 0u);
      columns[ORDER_SQUARED] = squareWide(chain.order);
    }
    addToRow(0u, Wide(1u, 0u));
    for (var column = 0u; column < countSums(); column++) {
      countStep();
      addToColumn(column, select(columns[column], withoutGuardBits(columns[column]), hasBit(REAL_COLUMNS, column)));
    }
  }
  finishPass(TALLY_STATE);
}
