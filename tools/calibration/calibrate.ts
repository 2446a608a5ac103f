import type { Engine } from '@magnon/engine';
import { estimateMean, zScore, type Estimate } from '@magnon/statistics';

/** A measurement whose exact answers are known. */
export interface CalibrationCase {
  readonly name: string;
  /** The exact value of each quantity to calibrate. */
  readonly exact: Readonly<Record<string, number>>;
  /** A whole run as a user would make it, pilots included. */
  measure(engine: Engine, seed: number): Promise<Readonly<Partial<Record<string, Estimate>>>>;
}

/** The z-scores of one quantity over all seeds. Right error bars give a mean of 0 and a deviation of 1. */
export interface Calibration {
  readonly quantity: string;
  readonly mean: number;
  readonly deviation: number;
  readonly passed: boolean;
}

/** The limits at 200 seeds, where they are 3.5σ and 3σ. They widen as 1/√seeds for fewer. */
const LIMITS = { seeds: 200, mean: 0.25, deviation: 0.15 };

/** Runs a case with the seeds from 1 to `seeds`. */
export async function calibrate(
  given: CalibrationCase,
  engine: Engine,
  seeds: number,
): Promise<Calibration[]> {
  const results: Awaited<ReturnType<CalibrationCase['measure']>>[] = [];
  for (let seed = 1; seed <= seeds; seed++) results.push(await given.measure(engine, seed));
  const widening = Math.sqrt(Math.max(1, LIMITS.seeds / seeds));
  return Object.entries(given.exact).map(([quantity, exact]) => {
    const rows = results.map(({ [quantity]: estimate }) => [estimate ? zScore(estimate, exact) : NaN]);
    const { mean, error } = estimateMean({ rows }, 0);
    const deviation = error * Math.sqrt(seeds);
    const passed =
      Math.abs(mean) <= LIMITS.mean * widening && Math.abs(deviation - 1) <= LIMITS.deviation * widening;
    return { quantity, mean, deviation, passed };
  });
}
