import type { Findings } from '@magnon/driver';
import type { RunRecord } from '@magnon/engine';
import { extrapolate, sizeFit, type SizeForm } from '@magnon/fitting';
import { InputError, modelText } from '@magnon/lattice';
import { estimate, some, type Fields } from '@magnon/statistics/schema';
import * as z from 'zod/mini';
import { warningsOf } from '../../../shared/estimators/derived.js';
import { groupedBy, sizeOf } from '../../../shared/estimators/series.js';
import { gappedWarning } from './gapped.js';
import { checkGeometry, defaultForm, parityWarnings } from './geometry.js';
import { solveSize, windingSize } from './size.js';

/** The result of `velocity --method winding`, with velocities in J × bond length. */
export interface WindingResult extends Findings, Fields<typeof windingResult> {}
export const windingResult = z.object({
  /** The limit of infinite size, or with no `extrapolation`, the value at the largest size. */
  velocity: estimate,
  sizes: some(windingSize),
  extrapolation: z.optional(sizeFit),
});

export interface WindingAnalysis {
  /** By default it follows from the lattice. */
  readonly form?: SizeForm;
  /** Sizes that were asked for, but have no runs. */
  readonly unresolved?: readonly number[];
}

/** The velocity from thermal runs of one lattice, at two or more β near β* for each size. */
export function analyzeWinding(
  records: readonly RunRecord[],
  { form, unresolved = [] }: WindingAnalysis = {},
): WindingResult {
  checkOneLattice(records);
  const bySize = groupedBy(records, sizeOf);
  const sampled = bySize.map(([record]) => sizeOf(record));
  const solved = bySize.flatMap((own) => solveSize(own) ?? []);
  if (solved.length === 0) {
    throw new InputError(
      'The runs are too short to show where the winding numbers cross; use more sweeps or time.',
    );
  }
  const sizes = solved.map(({ result }) => result);
  const missing = [...sampled.filter((size) => !sizes.some((found) => found.size === size)), ...unresolved];
  const { lattice } = solved[solved.length - 1];
  const gapped = gappedWarning(sizes);
  const points = sizes.map(({ size, velocity }) => ({ size, value: velocity }));
  const { value, fit, warnings } = extrapolate(
    gapped ? points.slice(-1) : points,
    form ?? defaultForm(lattice),
  );
  return {
    velocity: value,
    sizes,
    ...(fit && { extrapolation: fit }),
    warnings: [
      ...(gapped ? [gapped] : []),
      ...checkGeometry(lattice),
      ...parityWarnings(solved.map((size) => size.lattice)),
      ...(missing.length > 0 ? [missingWarning(missing)] : []),
      ...warningsOf(solved.map(({ result, findings }) => [`L = ${result.size}`, findings])),
      ...solved.flatMap(({ doubts }) => doubts),
      ...warnings,
    ],
  };
}

const missingWarning = (sizes: readonly number[]): string =>
  `No β* was found at L = ${sizes.join(', ')}: the runs are too short, or windings are too rare to see.`;

function checkOneLattice(records: readonly RunRecord[]): void {
  const models = records.map(({ spec }) => spec.task.model);
  const kinds = new Set(
    models.map((model) => JSON.stringify(model.cell.vectors) + modelText({ ...model, size: [] })),
  );
  const shapes = new Set(models.map(({ size }) => size.join()));
  if (kinds.size <= 1 && shapes.size === new Set(models.map(({ size }) => size[0])).size) return;
  throw new InputError('The runs of a winding velocity must share one lattice, with one shape at each size.');
}
