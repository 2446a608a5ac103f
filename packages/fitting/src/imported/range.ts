import { InputError } from '@magnon/lattice';
import { atTimes, type Correlator } from '../gaps/correlator.js';

export interface Range {
  /** The first time to fit. With a period, the mirror images of earlier times are left out too. */
  readonly tmin?: number;
  /** The last time to fit. */
  readonly tmax?: number;
}

const FEWEST_TIMES = 3;

/** The part of a correlator within a range of times. Throws an `InputError` if too little is left. */
export function cutTo(correlator: Correlator, { tmin, tmax }: Range): Correlator {
  if (tmin === undefined && tmax === undefined) return correlator;
  const { times, period = Infinity } = correlator;
  const from = tmin ?? 0;
  const to = Math.min(tmax ?? Infinity, from > 0 && from < period / 2 ? period - from : Infinity);
  const rounding = 1e-3 * (times[1] - times[0]);
  const kept = [...times.keys()].filter((at) => times[at] >= from - rounding && times[at] <= to + rounding);
  if (kept.length < FEWEST_TIMES)
    throw new InputError(
      `--tmin and --tmax leave ${kept.length} of the times from ${times[0]} to ${times.at(-1)}, but a gap needs ${FEWEST_TIMES}.`,
    );
  return atTimes(correlator, kept);
}
