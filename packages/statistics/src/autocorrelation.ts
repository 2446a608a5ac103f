import type { Estimate } from './estimate.js';
import { deviations, estimateMean, sum, totalWeight } from './sample.js';
import { coarsen, DEFAULT_BINS, independentBins, merge, pool, seriesColumn, type Series } from './series.js';

/** Below this many bins an error bar is uncertain by over a quarter, and the binning curve is only noise. */
const FEWEST_CURVE_BINS = 8;

/** The apparent error at one length of the bins. */
export interface BinningPoint {
  /** The mean number of measurements in a bin. */
  binSize: number;
  bins: number;
  /** The error of the mean if these bins were independent. */
  error: number;
}

/** The apparent error of a column's mean as the bins double in length. It levels off once they are independent. */
export function binningCurve(series: Series, column: number): BinningPoint[] {
  const chains = seriesColumn(series, column);
  const curve: BinningPoint[] = [];
  for (let length = 1; ; length *= 2) {
    const sample = pool(
      chains.map((chain) => merge(chain, Math.max(1, Math.floor(chain.rows.length / length)))),
    );
    const bins = sample.rows.length;
    if (bins < (length === 1 ? 2 : FEWEST_CURVE_BINS)) return curve;
    curve.push({ binSize: totalWeight(sample) / bins, bins, error: estimateMean(sample, 0).error });
    if (bins === chains.length) return curve;
  }
}

/**
 * The integrated autocorrelation time in measurements, from error² = 2τ · variance / measurements, where
 * `variance` is that of single measurements. It is 1/2 for independent measurements, and for a constant.
 * It is too low when `checkColumn` finds the bins short.
 */
export function autocorrelationTime(
  series: Series,
  column: number,
  { variance }: { variance: number },
): Estimate {
  if (!(variance >= 0)) throw new RangeError(`A variance cannot be ${variance}.`);
  if (variance === 0) return { mean: 0.5, error: 0 };
  const sample = independentBins(seriesColumn(series, column));
  const mean = (estimateMean(sample, 0).error ** 2 * totalWeight(sample)) / (2 * variance);
  return { mean, error: mean * Math.sqrt(2 / (sample.rows.length - 1)) };
}

/** The correlation between each bin and the next of its chain, about the mean of all chains, in column 0. */
export function neighbourCorrelation(chains: Series): { correlation: number; pairs: number } {
  const bins = sum(chains.map(({ rows }) => rows.length));
  const pairs = bins - chains.length;
  if (pairs === 0) return { correlation: 0, pairs };
  const [values] = deviations(pool(chains));
  let products = 0;
  let squares = 0;
  let start = 0;
  for (const { rows } of chains) {
    for (let i = start + 1; i < start + rows.length; i++) {
      products += values[i - 1] * values[i];
      squares += (values[i - 1] ** 2 + values[i] ** 2) / 2;
    }
    start += rows.length;
  }
  // Subtracting the sample mean lowers the correlation of independent bins by 1/(n − 1).
  return { correlation: squares > 0 ? products / squares + 1 / (bins - 1) : 0, pairs };
}

/**
 * The z-score of the correlation between neighbours among the bins of `independentBins`. Above about 3.5 they
 * are correlated and their error bar is too small. It is 0 when each chain makes a single bin.
 */
export function binCorrelation(series: Series, column: number): number {
  const { correlation, pairs } = neighbourCorrelation(coarsen(seriesColumn(series, column), DEFAULT_BINS));
  return correlation * Math.sqrt(pairs);
}
