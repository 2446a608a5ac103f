export { type Checked, type Derive, estimateChecked, linearize, sampleOf } from './checked.js';
export { type Correlator, type Curve } from './gaps/correlator.js';
export {
  type GapAnalysis,
  type GapEstimator,
  type GapOptions,
  type Tuning,
  analyzeCorrelator,
  estimateGap,
  gapEstimators,
} from './gaps/estimate.js';
export { type PoleFit, type Resampled, estimateOf } from './gaps/fit.js';
export { fourierTransform } from './gaps/fourier.js';
export { type MomentWindow, type Moments, WINDOWS } from './gaps/moments.js';
export { dot } from './gaps/regression.js';
export { NoSignalError } from './gaps/signal.js';
export { type Announcement, type ImportedCorrelator } from './imported/correlator.js';
export { binsFromMeans } from './imported/equivalent.js';
export { type ImportOptions, type ImportedGap, fitImported } from './imported/fit.js';
export { evenShare, median, stepsOf } from './imported/steps.js';
export { average, averageParameter, parameterOf, systematicShifts } from './series/average.js';
export { type Extrapolation, type SizeFit, extrapolate, takeLimit } from './series/extrapolate.js';
export { type SizePoint, type Trial, combinedError } from './series/fits.js';
export { type SizeForm, formatSizeForm, parseSizeForm } from './series/form.js';
export { type Convergence, POOR_FIT, type WeighedFits, isPoor, wideningOf } from './series/select.js';
export { sharesOf } from './series/shares.js';
export {
  type SeriesForm,
  type TemperatureFit,
  type TemperaturePoint,
  fitSeries,
  sizeShiftsOf,
  weighSeries,
  withSizeShift,
} from './series/temperature.js';
