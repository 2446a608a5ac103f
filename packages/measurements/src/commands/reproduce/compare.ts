import { zScore } from '@magnon/statistics';
import { estimate, lenient, named, number, writtenAs, type Fields } from '@magnon/statistics/schema';
import * as z from 'zod/mini';
import { SIGMAS } from '../../shared/estimators/estimates.js';
import type { Reading } from './readings.js';
import type { Row } from './rows.js';

export const VERDICTS = ['agrees', 'disagrees', 'unresolved', 'pending'] as const;

/** A row of the paper beside our value. */
export interface Comparison extends Fields<typeof comparison> {}
export const comparison = named<Comparison>()({
  name: z.string(),
  system: z.string(),
  quantity: z.string(),
  paper: estimate,
  /** The name of the task that it is read from, and the time that this has sampled. Rows may share one. */
  task: lenient(z.string()),
  seconds: number,
  value: z.optional(estimate),
  /** Ours less the paper's, over both errors and our systematic one in quadrature. */
  z: z.optional(number),
  /** `pending` has no result yet, and will have one when the job goes on. */
  verdict: writtenAs<(typeof VERDICTS)[number]>()(z.string()),
  note: z.optional(z.string()),
});

/** A value beyond 3σ disagrees however large its error is. One within 3σ agrees only if it is precise enough. */
export function judge(
  { paper, precision, caveat }: Pick<Row, 'paper' | 'precision' | 'caveat'>,
  { value, shortfall }: Reading,
): Pick<Comparison, 'value' | 'z' | 'verdict' | 'note'> {
  if (!value) return { verdict: 'unresolved', note: shortfall ?? 'the data are too few to give it' };
  if (shortfall) return { value, verdict: 'unresolved', note: shortfall };
  const z = zScore(value, paper);
  if (Math.abs(z) > SIGMAS) return { value, z, verdict: 'disagrees', ...(caveat && { note: caveat }) };
  const reached = Math.hypot(value.error, value.systematic ?? 0) / Math.abs(paper.mean);
  if (reached <= precision) return { value, z, verdict: 'agrees' };
  return { value, z, verdict: 'unresolved', note: `error ${percent(reached)}, needs ${percent(precision)}` };
}

const percent = (part: number): string => `${Number((100 * part).toPrecision(2))}%`;
