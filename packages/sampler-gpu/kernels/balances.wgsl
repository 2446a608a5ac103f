// The balances, as the reference engine defines them. The labels are carried from slice to slice, and at each one every
// bond is tested. A lane counts by itself, and adds its counts to the chain's cells when its dispatch ends.

/** The stage after `LABEL` and `DESCEND`. */
const TEST = 2u;
const TEST_FUEL = 2u;

/** A pool's cells: three counts, and then two wide sums. */
const PASSED_CELL = 0u;
const JOINS_CELL = 1u;
const TWISTS_CELL = 2u;
const SAME_CELL = 3u;
const EQUAL_CELL = 5u;
const POOL_CELLS = 7u;

struct BalanceCounts {
  /** Component p counts the operators of the pools up to p. */
  passed: vec4u,
  joins: vec4u,
  twists: vec4u,
  /** For each pool, the weights of the tests that found one loop, and of those that found one label. */
  same: array<Wide, 4>,
  equal: array<Wide, 4>,
}

var<private> balanceCounts: BalanceCounts;
var<private> poolEnds: vec4u;

/** `change` has the bits in which the labels under and over the operator differ. */
fn countOperator(bond: u32, change: u32) {
  let isWithin = vec4u(vec4u(bond) < poolEnds);
  balanceCounts.passed += isWithin;
  balanceCounts.joins += isWithin * u32(change == 0u);
  if !ALTERNATES {
    balanceCounts.twists += isWithin * u32(change == OPPOSITE);
  }
}

/** Item: a bond. */
fn testBonds(work: Work) {
  var bond = work.first + lane;
  for (var pool = 0u; pool < block.poolCount; pool++) {
    var same = Wide();
    var equal = Wide();
    for (let end = min(work.end, poolEnds[pool]); bond < end; bond += TEAM) {
      countStep();
      let sites = sitesOf(bond);
      let difference = wordAt(block.labels, sites.x) ^ wordAt(block.labels, sites.y);
      let weight = tables[block.testWeights + bond];
      same = addWide(same, Wide(select(0u, weight, (difference & ~OPPOSITE) == 0u), 0u));
      equal = addWide(equal, Wide(select(0u, weight, difference == 0u), 0u));
    }
    balanceCounts.same[pool] = addWide(balanceCounts.same[pool], same);
    balanceCounts.equal[pool] = addWide(balanceCounts.equal[pool], equal);
  }
}

fn handInCounts() {
  for (var pool = 0u; pool < block.poolCount; pool++) {
    countStep();
    let first = POOL_CELLS * pool;
    addToCell(block.balances, first + PASSED_CELL, balanceCounts.passed[pool]);
    addToCell(block.balances, first + JOINS_CELL, balanceCounts.joins[pool]);
    addToCell(block.balances, first + TWISTS_CELL, balanceCounts.twists[pool]);
    addToWideCell(block.balances, first + SAME_CELL, balanceCounts.same[pool]);
    addToWideCell(block.balances, first + EQUAL_CELL, balanceCounts.equal[pool]);
  }
  balanceCounts = BalanceCounts();
}

fn addBalance(column: u32, count: u32, foretold: Wide) {
  let found = multiplyWide(Wide(count, 0u), block.balanceUnit);
  let balance = subtractWide(found, foretold);
  addToColumn(column, balance);
  addToColumn(column + 1u, subtractWide(multiplyWide(Wide(balance.x, 0u), chain.order), found));
  addToColumn(column + 2u, multiplyWide(Wide(balance.y, select(0u, ~0u, isNegative(balance))), chain.order));
}

fn countsUpTo(pool: u32) -> vec3u {
  let first = POOL_CELLS * pool;
  return vec3u(cellAt(block.balances, first + PASSED_CELL), cellAt(block.balances, first + JOINS_CELL), cellAt(block.balances, first + TWISTS_CELL));
}

/** Where loops alternate, a label has no direction, and a turn splits any loop that it finds on both sites. */
fn addPools() {
  var before = vec3u();
  for (var pool = 0u; pool < block.poolCount; pool++) {
    countStep();
    let counts = countsUpTo(pool) - before;
    before += counts;
    let same = wideCellAt(block.balances, POOL_CELLS * pool + SAME_CELL);
    let equal = wideCellAt(block.balances, POOL_CELLS * pool + EQUAL_CELL);
    let splitting = select(subtractWide(same, equal), equal, ALTERNATES || poolEnds[pool] > block.firstExchange);
    let total = Wide(tables[block.poolTotals + 2u * pool], tables[block.poolTotals + 2u * pool + 1u]);
    let column = block.firstBalanceColumn + select(9u, 6u, ALTERNATES) * pool;
    addBalance(column, counts.x - counts.y - counts.z, multiplyWide(splitting, 4u));
    addBalance(column + 3u, counts.y, subtractWide(total, same));
    if !ALTERNATES {
      addBalance(column + 6u, counts.z, multiplyWide(subtractWide(same, splitting), 2u));
    }
  }
}

fn balanceExtent() -> Extent {
  switch chain.stage {
    case LABEL: { return Extent(2u * block.sites, 1u); }
    case DESCEND: { return Extent((chain.order + block.balanceSlices - 1u - scan.slice) / block.balanceSlices, block.queueTicks); }
    default: { return Extent(poolEnds.w, TEST_FUEL); }
  }
}

fn advanceBalances() {
  var next = chain.stage + 1u;
  if chain.stage == DESCEND {
    chain.left -= chain.position;
  } else if chain.stage == TEST {
    scan.slice++;
    next = select(DESCEND, FINISHED, scan.slice == block.balanceSlices);
  }
  enterStage(next);
}

fn measureBalances(range: Range) {
  if isEmpty(range) {
    return;
  }
  poolEnds = fourOfTables(block.poolEnds);
  if range.opens == 1u {
    for (var cell = lane; cell < POOL_CELLS * block.poolCount; cell += TEAM) {
      setCell(block.balances, cell, 0u);
    }
    chain.left = chain.order;
    scan.slice = 0u;
    enterStage(LABEL);
    meet();
  }
  refuel(range);
  for (var turn = 0u; ; turn++) {
    if waitsAt(turn, TEST + 1u - DESCEND) {
      continue;
    }
    let work = takeWork(balanceExtent());
    if work.stage == FINISHED {
      break;
    }
    switch work.stage {
      case LABEL: { labelEnds(work); }
      case DESCEND: { cutLoops(work); }
      default: { testBonds(work); }
    }
    meet();
    if work.closes == 1u {
      advanceBalances();
    }
  }
  checkFinished(range);
  handInCounts();
  meet();
  if range.closes == 1u && lane == 0u {
    addPools();
  }
  finishPass(TALLY_BALANCES);
}
