import { InputError, momentumWave, validateMomentum, type Model, type Momentum } from '@magnon/lattice';
import { waveParts } from './basis.js';
import { decaySeries, planExpansion, withoutRounding, type Band } from './expansion.js';
import { visitOrbits, type ExactOptions } from './orbits.js';
import { recurPlain } from './plain.js';
import { rowsOf, type Rows } from './rows.js';
import { addScaled, dot } from './vectors.js';

/** G(β − τ) = G(τ), so the default times end at β/2. */
const DEFAULT_SHARES = Array.from({ length: 9 }, (_, step) => step / 16);

/** G(k,τ) = ⟨S^z_{−k}(τ) S^z_k(0)⟩ at one momentum, with 1/√N in each S^z_k. */
export interface ExactCorrelator {
  /** In 1/J. */
  readonly times: readonly number[];
  readonly means: readonly number[];
}

/**
 * The thermal G(k,τ) at each momentum, within the limits of `exactThermal`. The `times` lie from 0 to β, and are by
 * default jβ/16 for j = 0 to 8. Further momenta cost little.
 */
export function exactCorrelators(
  model: Model,
  beta: number,
  momenta: readonly Momentum[],
  options: ExactOptions & { readonly times?: readonly number[] } = {},
): ExactCorrelator[] {
  const { lattice, band } = planExpansion(model, [beta]);
  const { times = DEFAULT_SHARES.map((share) => share * beta) } = options;
  for (const time of times) {
    if (!(time >= 0 && time <= beta))
      throw new InputError(`An imaginary time must lie from 0 to β = ${beta}, but is ${time}.`);
  }
  for (const momentum of momenta) validateMomentum(lattice, momentum);
  const waves = momenta.map((momentum) => momentumWave(lattice, momentum));
  const series = times.flatMap((time) => [time, beta - time]).map((time) => decaySeries(time, band));
  const partitions = times.map(() => 0);
  const sums = momenta.map(() => times.map(() => 0));
  visitOrbits(lattice, options, (sector) => {
    const parts = waves.map((wave) => waveParts(sector, wave));
    const rows = rowsOf(sector);
    const evolved = series.map(() => new Float64Array(sector.states.length));
    return ({ index, count }) => {
      evolve(rows, band, index, series, evolved);
      for (const at of times.keys()) {
        // The weight of the paths that leave this state at time 0, and pass each other state at τ.
        const [weights, rest] = [evolved[2 * at], evolved[2 * at + 1]];
        for (let other = 0; other < weights.length; other++) {
          weights[other] *= count * rest[other];
        }
        partitions[at] += weights.reduce((sum, weight) => sum + weight, 0);
        parts.forEach((pair, momentum) => {
          for (const part of pair) sums[momentum][at] += part[index] * dot(weights, part);
        });
      }
    };
  });
  return sums.map((values) => ({
    times,
    means: values.map((value, at) => withoutRounding(value / (partitions[at] * lattice.sites))),
  }));
}

/** Sets each of `results` to Σ c_n T_n(Y)|state⟩ for its series, all from one recursion. */
function evolve(
  rows: Rows,
  band: Band,
  state: number,
  series: readonly (readonly number[])[],
  results: readonly Float64Array[],
): void {
  let current = new Float64Array(rows.diagonal.length);
  let other = current.slice();
  current[state] = 1;
  for (const result of results) result.fill(0);
  const terms = Math.max(...series.map(({ length }) => length));
  for (let order = 0; order < terms; order++, [current, other] = [other, current]) {
    for (let at = 0; at < series.length; at++) {
      if (order < series[at].length) addScaled(results[at], series[at][order], current);
    }
    recurPlain(rows, band, order, current, other);
  }
}
