import { InputError } from '@magnon/lattice';
import { dot, independentBins, jackknifeVector, means, propagate, type Estimate } from '@magnon/statistics';
import { estimate, named, number, numbers, some, type Fields } from '@magnon/statistics/schema';
import * as z from 'zod/mini';
import { gridOf } from './fourier.js';
import { fourierEstimator, tableEstimator, type MomentEstimator } from './moment-estimator.js';
import { approachSchema, fitOrders, fitWindows, influences } from './moment-limits.js';
import { NoSignalError, type Signal } from './signal.js';

/** The generalized moment estimates for one range of integration. */
export interface MomentWindow extends Fields<typeof momentWindow> {}
const momentWindow = named<MomentWindow>()({
  /** β_int, in units of 1/J. */
  betaInt: number,
  /** Δ(n, β_int) for n = 1, 2, …. */
  orders: z.array(estimate),
  /** The coefficients of 1, 1/n and 1/n² in the fit to them. */
  polynomial: numbers,
  limit: estimate,
});

/** The steps by which the moment estimator reaches its gap. */
export interface Moments extends Fields<typeof momentsSchema> {}
export const momentsSchema = named<Moments>()({
  windows: some(momentWindow),
  /** The fit to the windows' limits. Absent if they are too few. */
  approach: z.optional(approachSchema),
});

/** The choices of β_int × Δ. They include the paper's range for the 16-site chain. */
export const WINDOWS = [1.6, 2.1, 2.6, 3.3, 4.1, 5.2, 6.7, 8.6];
const HIGHEST_ORDER = 10;
const DEGREE = 2;
const FEWEST_WINDOWS = 4;
/** A table must resolve the narrowest window, sin^20, or the estimates do not follow a polynomial in 1/n. */
const FEWEST_STEPS = { legendre: 2, table: 10 };
/** The windows left out to find the systematic error. */
const SHORTEST_WINDOWS = 2;
const JACKKNIFE_BINS = 128;

/**
 * The generalized moment estimator, extrapolated by a quadratic in 1/n and then by an exponential in β_int.
 * `steps` gives each β_int as a number of time steps.
 */
export function momentGap(
  signal: Signal,
  steps = chooseWindows(signal),
): { gap: Estimate; moments: Moments; warnings: string[] } {
  if (signal.shiftedEnergy)
    throw new InputError('The moment estimator needs G(τ): use the exponential projector.');
  const windows = steps.map((count) => signal.times[count] - signal.times[0]);
  const { perWindow, limits, covariance } = extrapolateOrders(signal, steps);
  if (steps.length === 0 || !limits.every(({ mean, error }) => Number.isFinite(mean + error)))
    throw new NoSignalError('The correlation has too few times above its noise for the moment estimator.');
  const described = perWindow.map((window, index) => ({ betaInt: windows[index], ...window }));
  const quadratic = limits.slice(0, steps.length);
  if (steps.length < FEWEST_WINDOWS) {
    const warning =
      'there are too few times to extrapolate in β_int, so the value is only an upper bound on the gap';
    return { gap: quadratic[steps.length - 1], moments: { windows: described }, warnings: [warning] };
  }

  const approach = fitWindows(windows, quadratic, signal.roughRate);
  const weights = influences(windows, quadratic, approach);
  const dropped = Math.min(SHORTEST_WINDOWS, steps.length - FEWEST_WINDOWS + 1);
  const later = influences(windows.slice(dropped), quadratic.slice(dropped), approach);
  const shifts = [
    [...weights.map((weight) => -weight), ...weights],
    weights.map((weight, index) => (index < dropped ? 0 : later[index - dropped]) - weight),
  ];
  const spread = (factors: readonly number[]) =>
    propagate(
      limits.map((_, index) => factors[index] ?? 0),
      covariance,
    );
  // Only the part of a shift that its own noise does not explain is systematic.
  const values = limits.map(({ mean }) => mean);
  const excess = shifts.map((shift) => dot(shift, values) ** 2 - spread(shift) ** 2);
  return {
    gap: { mean: approach.gap, error: spread(weights), systematic: Math.sqrt(Math.max(0, ...excess)) },
    moments: { windows: described, approach },
    warnings: [],
  };
}

/** A window looks at the times around β_int/2, which must be usable. Short data get proportionally shorter windows. */
function chooseWindows({ times, usable, roughRate, legendre }: Signal): number[] {
  const spans = times.map((time) => time - times[0]);
  const longest = Math.min(spans[spans.length - 1], 2 * spans[usable - 1]);
  const unit = Math.min(1 / roughRate, longest / WINDOWS[FEWEST_WINDOWS]);
  const nearest = (span: number) =>
    spans.reduce(
      (best, other, index) => (Math.abs(other - span) < Math.abs(spans[best] - span) ? index : best),
      0,
    );
  const steps = WINDOWS.map((window) => nearest(Math.min(longest, window * unit)));
  return [...new Set(steps)].filter((count) => count >= FEWEST_STEPS[legendre ? 'legendre' : 'table']);
}

/** `limits` and their covariance hold every window's quadratic limit, and then every window's cubic one. */
function extrapolateOrders(signal: Signal, steps: readonly number[]) {
  const { times, bins, legendre } = signal;
  const estimators = steps.flatMap((count) =>
    Array.from({ length: HIGHEST_ORDER }, (_, index): MomentEstimator =>
      legendre
        ? fourierEstimator(gridOf(times, legendre), count, index + 1)
        : tableEstimator(signal, count, index + 1),
    ),
  );
  const merged = independentBins([{ rows: legendre ?? bins.rows, weights: bins.weights }], {
    minimum: JACKKNIFE_BINS,
  });
  const sums = {
    rows: merged.rows.map((row) =>
      estimators.flatMap(({ numerator, denominator }) => [dot(numerator, row), dot(denominator, row)]),
    ),
    weights: merged.weights,
  };
  const rates = (values: readonly number[]) =>
    estimators.map(({ rate }, index) => rate(values[2 * index] / values[2 * index + 1]));
  const ofWindow = <T>(all: readonly T[], window: number) =>
    all.slice(window * HIGHEST_ORDER, (window + 1) * HIGHEST_ORDER);
  const { estimates: limits, covariance } = jackknifeVector(sums, (values) => {
    const all = rates(values);
    return [DEGREE, DEGREE + 1].flatMap((degree) =>
      steps.map((_, window) => fitOrders(ofWindow(all, window), degree)[0]),
    );
  });
  const orders = jackknifeVector(sums, rates).estimates;
  const perWindow = steps.map((_, window) => ({
    orders: ofWindow(orders, window),
    polynomial: fitOrders(ofWindow(rates(means(sums)), window), DEGREE),
    limit: limits[window],
  }));
  return { perWindow, limits, covariance };
}
