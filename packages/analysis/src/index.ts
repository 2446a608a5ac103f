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
export { extrapolate, type Extrapolation, type SizeFit } from './scaling/extrapolate.js';
export type { SizePoint } from './scaling/fits.js';
export { formatSizeForm, parseSizeForm, type SizeForm } from './scaling/form.js';
export { estimateChecked, type Checked, type Derive } from './thermal/derived.js';
export {
  observableNames,
  thermalData,
  type ObservableName,
  type ThermalData,
} from './thermal/observables.js';
export { measureThermal, type ThermalResult } from './thermal/measure.js';
export { thermalMethod } from './thermal/method.js';
export { analyzeWinding, type WindingResult, type WindingSize } from './winding/analyze.js';
export { windingMethod, type WindingOptions } from './winding/method.js';
export type { Correlator, Curve } from './correlators/correlator.js';
export { fourierTransform } from './correlators/fourier.js';
export { correlatorsOf } from './correlators/projector.js';
export {
  estimateGap,
  gapEstimators,
  type GapAnalysis,
  type GapEstimator,
  type GapOptions,
} from './gaps/estimate.js';
export type { PoleFit } from './gaps/fit.js';
export type { Moments, MomentWindow } from './gaps/moments.js';
