import type { Band } from './expansion.js';
import { overlapWith, recurPlain } from './plain.js';
import type { Rows } from './rows.js';
import type { SparseVector } from './transverse.js';

/**
 * A vector carries four numbers per state: its value; its first derivative by h when H becomes H − h × field; and its
 * first and second Taylor coefficients in φ when a spin that crosses the boundary gains the factor e^{±φ}.
 */
const LANES = 4;
const FIELD = 1;
const TWIST = 2;
const TWIST_SQUARED = 3;

/** ⟨s|T_n(Y)|s⟩ by n, its first derivative by h and its second derivative by φ. */
type Diagonal = 'plain' | 'field' | 'twist';

/** `probed` is ⟨v|T_n(Y)|s⟩ for each probe v. */
export type Moments = Record<Diagonal, Float64Array> & { readonly probed: readonly Float64Array[] };

/**
 * The Chebyshev moments of basis state s. Each step gives two diagonal ones, since T_{m+n} = 2 T_m T_n − T_{m−n}. The
 * probes need all orders, so the value goes on alone for as many steps again.
 */
export function momentsOf(
  rows: Rows,
  band: Band,
  state: number,
  field: Float64Array,
  probes: readonly SparseVector[],
  steps: number,
): Moments {
  const moments = {
    plain: new Float64Array(2 * steps),
    field: new Float64Array(2 * steps),
    twist: new Float64Array(2 * steps),
    probed: probes.map(() => new Float64Array(2 * steps)),
  };
  const probe = (order: number, vector: Float64Array, lanes: number) =>
    probes.forEach((each, at) => (moments.probed[at][order] = overlapWith(each, vector, lanes)));
  const record = (order: number, left: Float64Array, right: Float64Array) => {
    const products = overlap(left, right);
    for (const name of ['plain', 'field', 'twist'] as const) {
      moments[name][order] = order < 2 ? products[name] : 2 * products[name] - moments[name][order % 2];
    }
  };
  let current = new Float64Array(LANES * field.length);
  let other = current.slice();
  current[LANES * state] = 1;
  for (let step = 0; step < steps; step++, [current, other] = [other, current]) {
    recur(rows, band.centre, field, (step === 0 ? 1 : 2) / band.radius, current, other);
    record(2 * step, current, current);
    record(2 * step + 1, current, other);
    probe(step, current, LANES);
  }
  if (probes.length === 0) return moments;
  [current, other] = [current, other].map(valuesOf);
  probe(steps, current, 1);
  for (let order = steps + 1; order < 2 * steps; order++, [current, other] = [other, current]) {
    recurPlain(rows, band, order - 1, current, other);
    probe(order, other, 1);
  }
  return moments;
}

function valuesOf(vector: Float64Array): Float64Array<ArrayBuffer> {
  const values = new Float64Array(vector.length / LANES);
  for (let row = 0; row < values.length; row++) values[row] = vector[LANES * row];
  return values;
}

/** T_{n+1} = 2 Y T_n − T_{n−1}, which overwrites T_{n−1} in `result`. */
function recur(
  { diagonal, start, columns, amplitudes, crossings }: Rows,
  centre: number,
  field: Float64Array,
  factor: number,
  vector: Float64Array,
  result: Float64Array,
): void {
  for (let row = 0, at = 0; row < diagonal.length; row++, at += LANES) {
    const element = diagonal[row] - centre;
    let value = element * vector[at];
    let byField = element * vector[at + FIELD] - field[row] * vector[at];
    let byTwist = element * vector[at + TWIST];
    let byTwistSquared = element * vector[at + TWIST_SQUARED];
    for (let entry = start[row], end = start[row + 1]; entry < end; entry++) {
      const read = (LANES * columns[entry]) | 0;
      const amplitude = amplitudes[entry];
      const crossing = crossings[entry];
      const moved = amplitude * vector[read];
      const twisted = amplitude * vector[read + TWIST];
      value += moved;
      byField += amplitude * vector[read + FIELD];
      byTwist += twisted + crossing * moved;
      byTwistSquared +=
        amplitude * vector[read + TWIST_SQUARED] + crossing * (twisted + 0.5 * crossing * moved);
    }
    result[at] = factor * value - result[at];
    result[at + FIELD] = factor * byField - result[at + FIELD];
    result[at + TWIST] = factor * byTwist - result[at + TWIST];
    result[at + TWIST_SQUARED] = factor * byTwistSquared - result[at + TWIST_SQUARED];
  }
}

/** The product rule. The transpose of H(φ) is H(−φ), so the left vector's φ has the opposite sign. */
function overlap(left: Float64Array, right: Float64Array): Record<Diagonal, number> {
  let plain = 0;
  let field = 0;
  let twist = 0;
  for (let at = 0; at < left.length; at += LANES) {
    plain += left[at] * right[at];
    field += left[at] * right[at + FIELD] + left[at + FIELD] * right[at];
    twist +=
      left[at] * right[at + TWIST_SQUARED] +
      left[at + TWIST_SQUARED] * right[at] -
      left[at + TWIST] * right[at + TWIST];
  }
  return { plain, field, twist: 2 * twist };
}
