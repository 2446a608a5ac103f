export type {
  AnalysisTools,
  Budget,
  Findings,
  Method,
  PilotRequest,
  Plan,
  PlannedRun,
  Planner,
  Settings,
} from './driver/method.js';
export { measureRate } from './driver/rate.js';
export { runMethod, type Outcome, type RunOptions } from './driver/run.js';
export { productionRuns, scheduleMethod, type Schedule, type Scheduling } from './driver/schedule.js';
export { findThermalization } from './driver/thermalization.js';
