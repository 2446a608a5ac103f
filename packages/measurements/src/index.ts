export * from './catalogue.js';
export type { ExactResult } from './exact/definition.js';
export type { CorrelationsResult } from './correlations/analyze.js';
export type { CriticalResult } from './critical/analyze.js';
export type { OrderResult } from './order/analyze.js';
export type { AllResult } from './velocity/all.js';
export type { AnyVelocityResult } from './velocity/definition.js';
export type { VelocityResult } from './velocity/method.js';
export { type Projector, projectors } from './correlators/choice.js';
export type { ProjectorOptions } from './correlators/design.js';
export { correlatorsOf } from './correlators/projector.js';
export {
  type DispersionOptions,
  type DispersionResult,
  type PathPoint,
  dispersionMethod,
} from './dispersion/method.js';
export { type GapVelocityResult, type GapVelocitySize } from './gap-velocity/analyze.js';
export { type FixedMomentum, type FixedMomentumLimit } from './gap-velocity/fixed-momentum.js';
export { type GapVelocityOptions, gapVelocityMethod } from './gap-velocity/method.js';
export { type Phase, type PhaseEstimator, phaseEstimators } from './gap-velocity/phase.js';
export { type SizeSeries } from './gap-velocity/series.js';
export { type MeasuredGap } from './gap/measure.js';
export { type GapMethodOptions, type GapResult, gapMethod } from './gap/method.js';
export { type HydrodynamicResult, analyzeHydrodynamic } from './hydrodynamic/analyze.js';
export { type HydrodynamicOptions, hydrodynamicMethod } from './hydrodynamic/method.js';
export { type HydrodynamicSize } from './hydrodynamic/size.js';
export { type ThermalResult, measureThermal } from './sample/analyze.js';
export { thermalMethod } from './sample/method.js';
export { type Checked, type Derive, estimateChecked } from './thermal/derived.js';
export { type BinDiagnostics } from './thermal/diagnostics.js';
export {
  type ObservableName,
  type ThermalData,
  observableNames,
  thermalData,
} from './thermal/observables.js';
export { type ThermoResult, analyzeThermo } from './thermo/analyze.js';
export { type ThermoOptions, thermoMethod } from './thermo/method.js';
export { type ThermoPoint } from './thermo/point.js';
export { predictCritical } from './thermo/predictions.js';
export { type WindingResult, analyzeWinding } from './winding/analyze.js';
export { type WindingOptions, windingMethod } from './winding/method.js';
export { type WindingSize } from './winding/size.js';
