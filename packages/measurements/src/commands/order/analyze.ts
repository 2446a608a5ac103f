import type { Findings } from '@magnon/driver';
import type { RunRecord } from '@magnon/engine';
import { buildLattice } from '@magnon/lattice';
import { named, some, writtenAs, type Fields } from '@magnon/statistics/schema';
import * as z from 'zod/mini';
import { warningsOf } from '../../shared/estimators/derived.js';
import { groupedBy } from '../../shared/estimators/series.js';
import { conclude, conclusionSchema } from './conclude.js';
import { checkBins, measureSize, orderSize, sizeChecks, type OrderSize, type SizeChecks } from './size.js';
import { symmetryOf } from './symmetry.js';

type CheckedSize = OrderSize & SizeChecks;
const checkedSize = z.object({ ...orderSize.shape, ...sizeChecks.shape });
const colder = writtenAs<CheckedSize>()(z.omit(checkedSize, { size: true, diagnostics: true }));

/** The result of `order`. */
export interface OrderResult extends Findings, Fields<typeof orderSchema> {}
export const orderSchema = z.object({
  ...conclusionSchema.shape,
  /** Each has the same size at twice the β as `colder`, if it was sampled there. */
  sizes: some(
    named<CheckedSize & { readonly colder?: CheckedSize }>()({
      ...checkedSize.shape,
      colder: z.optional(colder),
    }),
  ),
});

/** The part of a result that is shown. */
export type Shown = z.output<typeof orderSchema>;

/** The ground state from thermal runs of one lattice. The lowest β of each size gives the limits, and the next checks them. */
export function analyzeOrder(records: readonly RunRecord[]): OrderResult {
  const lattice = buildLattice(records[0].spec.task.model);
  const runs = records
    .map((record) => ({ record, point: measureSize(record) }))
    .sort(({ point: left }, { point: right }) => left.size - right.size || left.beta - right.beta);
  const points = runs.map(({ point }) => point);
  const isFirst = ({ size }: OrderSize, at: number) => points[at - 1]?.size !== size;
  const { warnings, ...conclusion } = conclude(
    points.filter(isFirst),
    points.filter((point, at) => !isFirst(point, at)),
    lattice.dimensions,
    symmetryOf(lattice),
  );

  const checks = runs.map(({ record }) => checkBins(record, conclusion.phase === 'ordered'));
  const checked = checks.map(({ failed, diagnostics }, at) => ({ ...points[at], failed, diagnostics }));
  const sizes = groupedBy(checked, ({ size }) => size).map(([point, colder]) => ({
    ...point,
    ...(colder && { colder }),
  }));
  const findings = checks.map(
    ({ findings }, at) =>
      [`L = ${points[at].size}${isFirst(points[at], at) ? '' : ' at twice the β'}`, findings] as const,
  );
  return { ...conclusion, sizes, warnings: [...warnings, ...warningsOf(findings)] };
}
