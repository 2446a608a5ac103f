import {
  alternates,
  balanceSlices,
  balanceUnit,
  firstBalanceColumn,
  firstExchange,
  poolCount,
  poolEnds,
  poolTotals,
  sites,
  strandOfEnd,
  strandOfSite,
  testEnds,
  tests,
  twinsGoByKind,
} from './layout';
import { TURN_SHIFT } from './loops';
import { bondOf, joinOf, RECORD_BYTES, wordAt } from './memory';
import { origin } from './string';
import { addInteger, goToColumn } from './sums';
import { passOperator } from './tracks';

// The balances, as the reference engine defines them.

/** Four tests at once: see `src/balances.ts`. */
const TEST_BYTES = 24;

/** Three vectors, of the operators passed, the joins and the twists. Lane p counts those of the pools up to p. */
const COUNTS: usize = memory.data(48, 16);
const PASSED = 0;
const JOINS = 16;
const TWISTS = 32;
/** For each pool, the weights of the tests that found one loop, and of those that found it running one way on both sites. */
const SUMS: usize = memory.data(4 * 16, 16);

export function measureBalances(order: u32): void {
  memory.copy(strandOfSite, strandOfEnd, sites << 3);
  memory.fill(COUNTS, 0, 48);
  memory.fill(SUMS, 0, 4 * 16);
  const fewest = order / balanceSlices;
  const longer = order % balanceSlices;
  for (let slice: u32 = 0, left = order; slice < balanceSlices; slice++) {
    const next = left - fewest - u32(slice < longer);
    if (!alternates) countDirected(left, next);
    else if (poolCount > 1) countByPool(left, next);
    else countJoins(left, next);
    left = next;
    if (alternates) testBonds();
    else testDirected();
  }
  goToColumn(firstBalanceColumn);
  for (let pool: u32 = 0; pool < poolCount; pool++) addPool(pool, order);
}

/** Carries the strands back from operator `from` to operator `to`, where all bonds are turns of one pool. */
export function countJoins(from: u32, to: u32): void {
  const strands = strandOfSite;
  const last = origin + RECORD_BYTES * to;
  let fresh = 2 * (2 * sites + from);
  let joins: u32 = 0;
  for (let record = origin + RECORD_BYTES * from; record > last;)
    joins += u32(inline.always(passOperator(strands, (record -= RECORD_BYTES), (fresh -= 2), true)) == 0);
  store<u32>(COUNTS, load<u32>(COUNTS, PASSED) + from - to, PASSED);
  store<u32>(COUNTS, load<u32>(COUNTS, JOINS) + joins, JOINS);
}

export function countByPool(from: u32, to: u32): void {
  inline.always(count(from, to, true));
}

export function countDirected(from: u32, to: u32): void {
  inline.always(count(from, to, false));
}

function count(from: u32, to: u32, alternates: bool): void {
  const strands = strandOfSite;
  const last = origin + RECORD_BYTES * to;
  const ends = v128.load(poolEnds);
  // If twins go by kind, a record may still have the number of its twin.
  const toTwin = twinsGoByKind ? firstExchange : 0;
  let fresh = 2 * (2 * sites + from);
  let passed = v128.load(COUNTS, PASSED);
  let joins = v128.load(COUNTS, JOINS);
  let twists = v128.load(COUNTS, TWISTS);
  for (let record = origin + RECORD_BYTES * from; record > last;) {
    const change = inline.always(passOperator(strands, (record -= RECORD_BYTES), (fresh -= 2), alternates));
    let bond = bondOf(record);
    if (!alternates)
      bond = min(bond, bond - toTwin) + select<u32>(0, toTwin, joinOf(record) & (1 << TURN_SHIFT));
    const isWithin = i32x4.gt_s(ends, i32x4.splat(bond));
    const changes = i32x4.splat(change);
    passed = i32x4.sub(passed, isWithin);
    joins = i32x4.sub(joins, v128.and(isWithin, i32x4.eq(changes, i32x4.splat(0))));
    if (!alternates) twists = i32x4.sub(twists, v128.and(isWithin, i32x4.eq(changes, i32x4.splat(1))));
  }
  v128.store(COUNTS, passed, PASSED);
  v128.store(COUNTS, joins, JOINS);
  v128.store(COUNTS, twists, TWISTS);
}

export function testBonds(): void {
  inline.always(testAll(true));
}

export function testDirected(): void {
  inline.always(testAll(false));
}

/** Weights are added as pairs, in lanes of 64 bits, and the upper one of each pair once more by itself. */
function testAll(alternates: bool): void {
  const strands = strandOfSite;
  const zero = i32x4.splat(0);
  let entry = tests;
  for (let pool: u32 = 0; pool < poolCount; pool++) {
    let same = zero;
    let sameUpper = zero;
    let equal = zero;
    let equalUpper = zero;
    for (const end = tests + TEST_BYTES * wordAt(testEnds, pool); entry < end; entry += TEST_BYTES) {
      const one = v128.load(strands + load<u32>(entry, 16));
      const other = v128.load(strands + load<u32>(entry, 20));
      const weights = v128.load(entry);
      const ofEqual = v128.and(weights, i32x4.eq(one, other));
      equal = i64x2.add(equal, ofEqual);
      equalUpper = i64x2.add(equalUpper, i64x2.shr_u(ofEqual, 32));
      if (alternates) continue;
      const ofSame = v128.and(weights, i32x4.eq(i32x4.shr_u(v128.xor(one, other), 1), zero));
      same = i64x2.add(same, ofSame);
      sameUpper = i64x2.add(sameUpper, i64x2.shr_u(ofSame, 32));
    }
    if (!alternates) inline.always(addWeights(SUMS + 16 * pool, same, sameUpper));
    inline.always(addWeights(SUMS + 16 * pool + 8, equal, equalUpper));
  }
}

function addWeights(sum: usize, pairs: v128, upper: v128): void {
  const both = i64x2.add(i64x2.sub(pairs, i64x2.shl(upper, 32)), upper);
  store<i64>(sum, load<i64>(sum) + i64x2.extract_lane(both, 0) + i64x2.extract_lane(both, 1));
}

function countOf(counts: usize, pool: u32): i64 {
  return i64(wordAt(counts, pool) - (pool > 0 ? wordAt(counts, pool - 1) : 0)) * balanceUnit;
}

/** Where loops alternate, a strand has no direction, and a turn splits any loop that it finds on both sites. */
function addPool(pool: u32, order: u32): void {
  const joins = countOf(COUNTS + JOINS, pool);
  const twists = countOf(COUNTS + TWISTS, pool);
  const equal = load<i64>(SUMS + 16 * pool, 8);
  const same = alternates ? equal : load<i64>(SUMS + 16 * pool);
  const splitting = alternates || wordAt(poolEnds, pool) > firstExchange ? equal : same - equal;
  addBalance(countOf(COUNTS + PASSED, pool) - joins - twists, 4 * splitting, order);
  addBalance(joins, load<i64>(poolTotals + 8 * pool) - same, order);
  if (!alternates) addBalance(twists, 2 * (same - splitting), order);
}

function addBalance(found: i64, foretold: i64, order: i64): void {
  const balance = found - foretold;
  addInteger(balance);
  addInteger(order * i64(u32(balance)) - found);
  addInteger(order * (balance >> 32));
}
