export { neighbourLists, type Bonds } from './bonds.js';
export { latticeNames } from './builtin.js';
export { cellWarnings, type CellBond, type UnitCell } from './cell.js';
export { BondError, InputError, type InputErrorOptions } from './errors.js';
export { cellCoordinates } from './geometry.js';
export { buildLattice, type Lattice } from './lattice.js';
export {
  countCells,
  countSites,
  defineModel,
  type Boundary,
  type Model,
  type ModelOptions,
} from './model.js';
export {
  formatMomentum,
  orderingMomentum,
  parseMomentum,
  validateMomentum,
  type Momentum,
} from './momentum.js';
export { equivalentWaves, longestWave, momentumWave, type Wave } from './waves.js';
