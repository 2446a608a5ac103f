import type { Findings } from '@magnon/driver';
import type { RunRecord } from '@magnon/engine';
import { extrapolate, sizeFit, type SizeForm } from '@magnon/fitting';
import { buildLattice, InputError } from '@magnon/lattice';
import { estimate, some, type Fields } from '@magnon/statistics/schema';
import * as z from 'zod/mini';
import { warningsOf } from '../../../shared/estimators/derived.js';
import { groupedBy, sizeOf } from '../../../shared/estimators/series.js';
import { checkTemperature, disorderWarning, LOGARITHMS_WARNING } from './checks.js';
import { resolvedForm } from './form.js';
import { hydrodynamicSize, measureSize, type HydrodynamicSize } from './size.js';

/** The result of `velocity --method hydrodynamic`, with velocities in J × bond length. */
export interface HydrodynamicResult extends Findings, Fields<typeof hydrodynamicResult> {}
export const hydrodynamicResult = z.object({
  /** Along x: the limit of infinite size, or with no `extrapolation`, the value at the largest size. */
  velocity: estimate,
  sizes: some(hydrodynamicSize),
  extrapolation: z.optional(sizeFit),
});

/** The velocity from thermal runs of one lattice. A size's lowest β gives its value, and the next one checks it. */
export function analyzeHydrodynamic(records: readonly RunRecord[], form?: SizeForm): HydrodynamicResult {
  const measured = records.flatMap((record) => measureSize(record) ?? []);
  measured.sort(({ point: left }, { point: right }) => left.size - right.size || left.beta - right.beta);
  if (measured.length === 0) {
    throw new InputError(
      'Too few windings were seen to measure a stiffness: run longer, or in a gapped phase use --method gap.',
    );
  }
  const sizes = groupedBy(measured, ({ point }) => point.size).map(([{ point }, next]): HydrodynamicSize =>
    next ? { ...point, colder: { beta: next.point.beta, velocity: next.point.velocity } } : point,
  );
  const missing = [...new Set(records.map(sizeOf))].filter(
    (size) => !sizes.some((found) => found.size === size),
  );

  const lattice = buildLattice(records[0].spec.task.model);
  const disordered = disorderWarning(sizes);
  const points = sizes.map(({ size, velocity }) => ({ size, value: velocity }));
  const used = disordered
    ? undefined
    : (form ?? resolvedForm(lattice, points, sizes[sizes.length - 1].stiffness));
  const { value, fit, warnings } = used ? extrapolate(points, used) : extrapolate(points.slice(-1), 'free');
  const temperature = checkTemperature(sizes);
  const systematic = Math.hypot(value.systematic ?? 0, temperature.shift);
  return {
    velocity: fit || systematic > 0 ? { ...value, systematic } : value,
    sizes,
    ...(fit && { extrapolation: fit }),
    warnings: [
      ...(disordered ? [disordered] : lattice.dimensions === 1 ? [LOGARITHMS_WARNING] : []),
      ...(missing.length > 0 ? [missingWarning(missing)] : []),
      ...warningsOf(measured.map(({ point, findings }) => [`L = ${point.size}`, findings])),
      ...temperature.warnings,
      ...warnings,
    ],
  };
}

const missingWarning = (sizes: readonly number[]): string =>
  `Too few windings were seen at L = ${sizes.join(', ')}: the runs are too short, or the system is gapped.`;
