import { InputError } from '@magnon/lattice';
import type { Curve } from '../gaps/correlator.js';

const SIGMAS = 4;
/** One spoiled time bends the curve three times. */
const FEWEST_TURNS = 4;
/** Even errors that are far too small, as those of resamples are, leave no noise of this size in the first times. */
const PLAIN_BEND = 0.05;

/** The longest run of values that alternate in sign. A zero ends a run. */
function longestAlternation(values: readonly number[]): number {
  let run = 0;
  return values.reduce((longest, value, at) => {
    run = value === 0 ? 0 : value * values[at - 1] < 0 ? run + 1 : 1;
    return Math.max(longest, run);
  }, 0);
}

/** How far ln G lies below the line through its neighbours, or 0 within errors. Decaying levels never lie above it. */
function bendsOf({ times, means, errors }: Curve): number[] {
  return times.slice(2).map((time, before) => {
    const share = (times[before + 1] - times[before]) / (time - times[before]);
    const terms = [1 - share, -1, share].map((factor, step) => ({ factor, at: before + step }));
    const bend = terms.reduce((sum, { factor, at }) => sum + factor * Math.log(means[at]), 0);
    const error = Math.hypot(...terms.map(({ factor, at }) => (factor * errors[at]) / means[at]));
    return Math.abs(bend) > SIGMAS * error ? bend : 0;
  });
}

/** Whether the curve zigzags anywhere by more than its errors. */
export const zigzags = (profile: Curve): boolean => longestAlternation(bendsOf(profile)) >= FEWEST_TURNS;

/** Throws if the first times plainly hold a term (−1)^t e^{−Et}, which no estimator allows for. */
export function refuseZigzag(profile: Curve): void {
  const signs = profile.means.map((mean, at) => (Math.abs(mean) > SIGMAS * profile.errors[at] ? mean : 0));
  const bends = bendsOf(profile).map((bend) => (Math.abs(bend) > PLAIN_BEND / 2 ? bend : 0));
  if ([signs, bends].every((values) => longestAlternation(values.slice(0, FEWEST_TURNS + 1)) < FEWEST_TURNS))
    return;
  throw new InputError(
    'The correlation alternates between even and odd times: it has an oscillating term (−1)^t, which no estimator allows for. ' +
      'Project that term out, or start with --tmin where it has died away.',
  );
}
