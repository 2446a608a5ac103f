import type { Curve } from '../gaps/correlator.js';

/** G(period − τ) = sign × G(τ). */
export interface Mirror {
  readonly period: number;
  readonly sign: 1 | -1;
}

const SIGMAS = { signal: 4, rise: 8 };
/** The mean square deviation of mirror images, in errors, beyond which they differ. */
export const ASYMMETRIC = SIGMAS.signal ** 2;
/** Mirror images that agree to this part show the period, even if the errors are too small. */
const CLOSE = 0.002;
const FINE_STEPS = 50;

/** The index of the least |G|, if |G| rises after it. A sum of decaying levels never does. */
export function valleyOf({ means, errors }: Curve): number | undefined {
  const sizes = means.map(Math.abs);
  const peak = sizes.indexOf(Math.max(...sizes.slice(0, 2)));
  const lowest = sizes.indexOf(Math.min(...sizes.slice(peak)), peak);
  const rises = (size: number, at: number) =>
    at > lowest && size - sizes[lowest] > SIGMAS.rise * Math.hypot(errors[at], errors[lowest]);
  return lowest > peak && sizes.some(rises) ? lowest : undefined;
}

/** G between the time at `left` and the next, as one level would decay. Its error covers the curvature of ln G. */
function interpolate({ times, means, errors }: Curve, left: number, time: number) {
  const share = (time - times[left]) / (times[left + 1] - times[left]);
  const nearest = left + Math.round(share);
  if (Math.abs(share - Math.round(share)) < 1e-3) return { mean: means[nearest], error: errors[nearest] };
  const slope = (at: number) => Math.log(means[at + 1] / means[at]) / (times[at + 1] - times[at]);
  const changes = [left - 1, left + 1].map((at) => Math.abs(slope(at) - slope(left))).filter(Number.isFinite);
  const mean = means[left] * (means[left + 1] / means[left]) ** share;
  const bend = Math.max(0, ...changes) * (times[left + 1] - times[left]) * share * (1 - share);
  return { mean, error: Math.hypot(errors[nearest], mean * bend) };
}

/**
 * The mean square of G(τ) minus its mirror image, in errors to which `slack` × G is added. Undefined if no time
 * with a signal has its image among the others.
 */
export function asymmetry(profile: Curve, { period, sign }: Mirror, slack = 0): number | undefined {
  const { times, means, errors } = profile;
  const tolerance = 1e-3 * (times[1] - times[0]);
  const squares: number[] = [];
  for (let at = times.length - 1, left = 0; at > 0 && 2 * times[at] > period + tolerance; at--) {
    const time = period - times[at];
    if (time < times[0] - tolerance) continue;
    while (times[left + 1] < time) left++;
    const image = interpolate(profile, left, time);
    const size = Math.max(Math.abs(means[at]), Math.abs(image.mean));
    const error = Math.hypot(errors[at], image.error, slack * size);
    if (size > SIGMAS.signal * error) squares.push(((means[at] - sign * image.mean) / error) ** 2);
  }
  return squares.length > 0 ? squares.reduce((sum, square) => sum + square) / squares.length : undefined;
}

/** The symmetry that a correlator shows about its valley, if any. */
export function findMirror(profile: Curve, valley: number): Mirror | undefined {
  const { times, means, errors } = profile;
  const last = times.length - 1;
  const sign = means[last] * means[0] < 0 ? -1 : 1;
  const isLow = (mean: number, at: number) =>
    Math.abs(at - valley) <= 1 ||
    Math.abs(mean) - Math.abs(means[valley]) < SIGMAS.signal * Math.hypot(errors[at], errors[valley]);
  const [from, to] = [times[means.findIndex(isLow)], times[means.findLastIndex(isLow)]];
  const bestOf = (periods: readonly number[]): Mirror | undefined =>
    periods
      .filter((period) => period >= 2 * from && period <= 2 * to)
      .map((period) => ({ period, sign, score: asymmetry(profile, { period, sign }) ?? Infinity }) as const)
      .sort((left, right) => left.score - right.score)[0];
  const holds = (mirror?: Mirror) => mirror && (asymmetry(profile, mirror, CLOSE) ?? Infinity) < ASYMMETRIC;
  // As a rule, the image of the first or the last time is another time.
  const onGrid = bestOf(times.flatMap((time) => [times[0] + time, times[last] + time]));
  if (!onGrid || holds(onGrid)) return onGrid;
  const step = (times[last] - times[0]) / last / FINE_STEPS;
  const between = bestOf(
    Array.from({ length: 2 * FINE_STEPS }, (_, at) => onGrid.period + (at - FINE_STEPS) * step),
  );
  return holds(between) ? between : undefined;
}
