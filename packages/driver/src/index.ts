export { checkpointInterval, handoverSeconds } from './cost.js';
export { type DeviceEngine, type Speed, suitsGpu } from './device.js';
export {
  type AnalysisTools,
  type Budget,
  type Findings,
  type Method,
  type PilotRequest,
  type Plan,
  type PlannedRun,
  type Planner,
  type Settings,
} from './method.js';
export { readNotes } from './notes.js';
export { type DeviceUse, type Origin, joinOrigins, originWarnings } from './origin.js';
export {
  type Part,
  type PartNotes,
  type Refusal,
  analyzeParts,
  narrowed,
  partSchema,
  partsSchema,
  planParts,
  withShare,
} from './parts.js';
export { updateToTime } from './foresight.js';
export { portable } from './portable.js';
export { simulateWithRecovery } from './recovery.js';
export { MOST_REALIZATIONS, realizationWork } from './realizations.js';
export { type Storage, type Work, partOf, sampleInRounds } from './rounds.js';
export { type Outcome, type RunOptions, runMethod } from './run.js';
export { type Schedule, type Scheduling, productionRuns, scheduleMethod } from './schedule.js';
export { BETA_PER_SIZE, bestSpeed, measureRate, measureSpeed, sweepSeconds, workloadAt } from './speed.js';
export { checkThermalizationTime, findThermalization, leastThermalization } from './thermalization.js';
export { tooShort } from './timekeeper.js';
