export { progressOf, type Checkpoint } from './batch.js';
export { addBins, type Bin, type GroupBins } from './bins.js';
export {
  correlatorColumns,
  countColumns,
  ENERGY_COLUMN,
  FIXED_POINT,
  isExactColumn,
  LEGENDRE_TERMS,
  spectrumColumn,
  type CorrelatorColumns,
} from './columns.js';
export type { Chains, Engine } from './engine.js';
export { EngineLostError } from './errors.js';
export { lockFault, valenceBondFault } from './faults.js';
export { fourierStages, fourierTransform, type ComplexGrid, type FourierStage } from './fourier.js';
export { mergeRecords } from './merge.js';
export { ensembleKey, GENERATOR_WORDS } from './random.js';
export { defaultBinning, type Run, type RunRecord } from './record.js';
export { sweepWork, withRewiring, type RewireChoice } from './rewiring.js';
export { chainShape, type ChainShape } from './shape.js';
export { runWork, simulate, type SimulateOptions } from './simulate.js';
export { checkStringLength, expectedOperators, formatBytes, memoryError, stringCapacity } from './size.js';
export { combineDigests, digestSnapshot, type ChainState, type Snapshot } from './snapshot.js';
export {
  spectrumFault,
  spectrumNames,
  spectrumShape,
  spectrumTerms,
  type SpectrumShape,
  type SpectrumTerm,
} from './spectra.js';
export { startingStates } from './start.js';
export { mayHaveAliases, GOLDEN_MULTIPLIER, type BondTable } from './tables/bonds.js';
export { placeBounds, type PlaceBounds, type PlaceTable } from './tables/places.js';
export type { PoissonTable } from './tables/poisson.js';
export type { Probe } from './tables/probes.js';
export type { SpectrumTable } from './tables/spectra.js';
export { buildTables, type ChainTables } from './tables/tables.js';
export type { TrialTable } from './tables/trial.js';
export {
  countReconnections,
  groupsOf,
  isTrace,
  kindOf,
  lengthOf,
  type ProjectorTask,
  type Rewiring,
  type RunSpec,
  type Task,
  type ThermalTask,
} from './task.js';
export { compareBins, type BinComparison } from './compare.js';
export { hasColumn, ThermalColumn, thermalColumns, type ThermalColumnName } from './thermal-columns.js';
