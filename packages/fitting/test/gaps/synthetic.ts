import { seededRandom } from '@magnon/statistics';

export const range = (count, step = 1) => Array.from({ length: count }, (_, index) => index * step);

export const decayOf = (poles, period) => (time) =>
  poles.reduce(
    (sum, [energy, weight]) =>
      sum + weight * (Math.exp(-energy * time) + (period ? Math.exp(-energy * (period - time)) : 0)),
    0,
  );

/**
 * Bins of a sum of `[energy, weight]` poles. As with a loop estimator, the noise of neighbouring times is alike, and
 * falls half as fast as the signal. `noise` is the error of the mean at the first time.
 */
export function correlatorOf({ poles, times, period, bins = 128, noise = 1e-3, seed = 1, scale = 1 }) {
  const random = seededRandom(seed);
  const exact = times.map(decayOf(poles, period));
  const rows = range(bins).map(() => {
    let wander = random.normal();
    return exact.map((value) => {
      wander = 0.9 * wander + Math.sqrt(1 - 0.9 ** 2) * random.normal();
      return scale * (value + noise * Math.sqrt(bins * value) * wander);
    });
  });
  return { times, bins: { rows }, period };
}
