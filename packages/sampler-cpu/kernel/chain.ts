import { colourEnds } from './colours';
import { measureCorrelations } from './correlations';
import { moveDiagonal, renewDiagonal } from './diagonal';
import { bonds, capacity, isPower, isProjector, operators, probeCount } from './layout';
import { closePaths, joinPaths, openPaths } from './loops';
import { BOND_SHIFT, setWord, wordAt } from './memory';
import { addInteger, startColumns } from './sums';
import { joinIntegrals, measureSusceptibility, openIntegrals } from './susceptibility';
import { swapSides, updateValenceBonds } from './valence';
import { staggered, windingTau, windingX, windingY } from './windings';

export * from './layout';
// An exported function is not inlined into its one caller, so each hot loop gets the registers to itself.
export { colourEnds, closePaths, joinIntegrals, joinPaths, measureSusceptibility, updateValenceBonds };
export { moveBatch, renewBatch } from './diagonal';
export { drawSteps } from './draws';
export { addOverlaps, sumShares } from './overlaps';
export { drawTimes } from './slices';
export { extendTracks, passOperators, placeTracks } from './tracks';

/** Short calls keep the links in cache for χ(q), and let the runtime swap in optimized code during a long sweep. */
const OPERATORS_PER_CALL: u32 = 1024;

let order: u32 = 0;
let antiparallelDraws: u32 = 0;

/** Takes up the chain whose state the host has written, with `count` operators. */
export function enter(count: u32): void {
  order = count;
  for (let index: u32 = 0; index < count; index++)
    setWord(operators, index, u32(bonds) + (wordAt(operators, index) << BOND_SHIFT));
  findLoops(false);
}

/** Leaves the state for the host to read, and gives the number of operators. */
export function leave(): u32 {
  for (let index: u32 = 0; index < order; index++)
    setWord(operators, index, (wordAt(operators, index) - u32(bonds)) >> BOND_SHIFT);
  return order;
}

/** Sweeps, and measures into the bin at this address unless it is 0. False if the string outgrew its room. */
export function advance(sweeps: u32, bin: usize): bool {
  for (; sweeps > 0; sweeps--) {
    if (!sweep(bin != 0)) return false;
    if (bin != 0) measure(bin);
  }
  return true;
}

function sweep(measured: bool): bool {
  colourEnds();
  if (isProjector) updateValenceBonds();
  if (isPower) antiparallelDraws = moveDiagonal(order);
  else order = renewDiagonal(order);
  if (order > capacity) return false;
  if (isProjector) swapSides();
  findLoops(measured && !isProjector && probeCount > 0);
  return true;
}

function findLoops(withIntegrals: bool): void {
  openPaths();
  if (withIntegrals) openIntegrals();
  for (let start: u32 = 0; start < order; start += OPERATORS_PER_CALL) {
    const count = min(order - start, OPERATORS_PER_CALL);
    joinPaths(start, count);
    if (withIntegrals) joinIntegrals(start, count);
  }
  closePaths();
}

function measure(bin: usize): void {
  startColumns(bin);
  addInteger(isPower ? antiparallelDraws : order);
  if (isProjector) {
    measureCorrelations(order);
    return;
  }
  addInteger(i64(order) * order);
  addInteger(windingX);
  addInteger(windingY);
  addInteger(windingTau);
  addInteger(staggered);
  if (probeCount > 0) measureSusceptibility(order);
}
