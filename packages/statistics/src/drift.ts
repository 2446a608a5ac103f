import { studentToNormal } from './distributions.js';
import { zScore } from './estimate.js';
import { estimateMean, means, totalWeight, type Sample } from './sample.js';
import { cut, independentBins, pool, seriesColumn, type Series } from './series.js';

/** The early part is the first of this many stretches. */
const STRETCHES = 4;
/** With this many chains, their scatter is a good enough measure of the noise. */
const MANY_CHAINS = 16;
/** With fewer, the later part is cut into this many bins: long ones, so that autocorrelation is not taken for drift. */
const LATER_BINS = 18;

interface Parts {
  early: Sample;
  later: Sample;
}

/**
 * The z-score of a column's mean over the first quarter of every chain against the rest: standard normal in
 * equilibrium, positive if the early part is higher. It is 0 if there are too few rows to compare.
 */
export function drift(series: Series, column: number): number {
  const chains = seriesColumn(series, column)
    .filter(({ rows }) => rows.length > 1)
    .map((chain) => {
      const [early, ...later] = cut(chain, Math.min(STRETCHES, chain.rows.length));
      return { early, later: pool(later) };
    });
  return chains.length >= MANY_CHAINS ? driftAcrossChains(chains) : driftWithinChains(chains);
}

/** Each chain gives one independent difference, however strong the autocorrelation within it. */
function driftAcrossChains(chains: Parts[]): number {
  const rows = chains.map(({ early, later }) => [means(early)[0] - means(later)[0]]);
  const weights = chains.map(({ early, later }) => 1 / (1 / totalWeight(early) + 1 / totalWeight(later)));
  return studentToNormal(zScore(estimateMean({ rows, weights }, 0), 0), chains.length - 1);
}

/** The noise of both parts is taken from the later one, so that a transient cannot hide in its own scatter. */
function driftWithinChains(chains: Parts[]): number {
  const early = pool(chains.map((chain) => chain.early));
  const later = independentBins(
    chains.map((chain) => chain.later),
    { minimum: LATER_BINS },
  );
  if (later.rows.length < 2) return 0;
  const settled = estimateMean(later, 0);
  const error = settled.error * Math.sqrt(totalWeight(later) / totalWeight(early));
  return studentToNormal(zScore({ mean: means(early)[0], error }, settled), later.rows.length - 1);
}
