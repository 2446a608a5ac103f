import type { Engine } from '@magnon/engine';
import { estimateMean, zScore, type Estimate } from '@magnon/statistics';
import { combined, median } from './scores.js';

/** A measurement whose exact answers are known. */
export interface CalibrationCase {
  readonly name: string;
  /** The exact value of each quantity to calibrate. */
  readonly exact: Readonly<Record<string, number>>;
  /** The default number of seeds, if it is not 200. */
  readonly seeds?: number;
  /** The limits at that number, for each quantity that does not have the usual ones. */
  readonly limits?: Readonly<Partial<Record<string, Limits>>>;
  /** A whole run as a user would make it, pilots included. */
  measure(engine: Engine, seed: number): Promise<Readonly<Partial<Record<string, Estimate>>>>;
}

/** The largest |mean| of the z-scores, the range of their deviation, and the most for the median combined error. */
export interface Limits {
  readonly mean: number;
  readonly deviation: readonly [low: number, high: number];
  readonly largestError?: number;
}

/** The z-scores of one quantity over all seeds. Right error bars give a mean of 0 and a deviation of 1. */
export interface Calibration {
  readonly quantity: string;
  readonly seeds: number;
  readonly mean: number;
  readonly deviation: number;
  /** The median combined error. */
  readonly error: number;
  readonly passed: boolean;
}

/** The usual number of seeds. */
export const SEEDS = 200;
/** At 200 seeds these are 3.5σ and 3σ. */
const LIMITS: Limits = { mean: 0.25, deviation: [0.85, 1.15] };

/**
 * Runs a case with the seeds from 1 to `seeds`, one at a time on each engine. With fewer seeds than the case's own
 * number, its limits widen as 1/√seeds.
 */
export async function calibrate(
  given: CalibrationCase,
  engines: Engine | readonly Engine[],
  seeds = given.seeds ?? SEEDS,
): Promise<Calibration[]> {
  const results: Awaited<ReturnType<CalibrationCase['measure']>>[] = [];
  let started = 0;
  const work = async (engine: Engine) => {
    while (started < seeds) {
      const seed = ++started;
      results[seed - 1] = await given.measure(engine, seed);
    }
  };
  await Promise.all([engines].flat().map(work));

  const widening = Math.sqrt(Math.max(1, (given.seeds ?? SEEDS) / seeds));
  return Object.entries(given.exact).map(([quantity, exact]) => {
    const estimates = results.map((result) => result[quantity] ?? { mean: NaN, error: NaN });
    const { mean, error } = estimateMean({ rows: estimates.map((estimate) => [zScore(estimate, exact)]) }, 0);
    const deviation = error * Math.sqrt(seeds);
    const typical = median(estimates.map(combined));
    const { largestError = Infinity, ...limits } = given.limits?.[quantity] ?? LIMITS;
    const [low, high] = limits.deviation.map((bound) => 1 + (bound - 1) * widening);
    const isUnbiased = Math.abs(mean) <= limits.mean * widening;
    const passed = isUnbiased && deviation >= low && deviation <= high && typical <= largestError;
    return { quantity, seeds, mean, deviation, error: typical, passed };
  });
}
