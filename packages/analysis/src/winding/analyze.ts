import type { RunRecord } from '@magnon/engine';
import { buildLattice, InputError } from '@magnon/lattice';
import type { Estimate, Finding } from '@magnon/statistics';
import type { Findings } from '../driver/method.js';
import { extrapolate, type SizeFit } from '../scaling/extrapolate.js';
import type { SizeForm } from '../scaling/form.js';
import { warningsOf } from '../thermal/derived.js';
import { solveCrossing, type Crossing } from './crossing.js';
import { gappedWarning } from './gapped.js';
import { checkGeometry, defaultForm } from './geometry.js';
import { isResolved, windingPoint, type WindingPoint } from './point.js';

export interface WindingSize {
  /** Cells along x. */
  readonly size: number;
  /** c(L) = L/β*, with L the distance across the lattice, in J × bond length. */
  readonly velocity: Estimate;
  readonly betaStar: Estimate;
  /** ⟨W²⟩ at β*. */
  readonly windingSquared: Estimate;
  /** The checks that the error bar failed. */
  readonly failed: readonly (Finding['kind'] | 'crossing')[];
  /** The measurements around β*, in rising order of β, and the fit of their `logRatio`. */
  readonly points: readonly Pick<WindingPoint, 'beta' | 'windingDifference' | 'logRatio'>[];
  readonly curve: readonly { readonly beta: number; readonly logRatio: number }[];
}

export interface WindingResult extends Findings {
  /** The limit of infinite size, or with no `extrapolation`, the value at the largest size. */
  readonly velocity: Estimate;
  readonly sizes: readonly WindingSize[];
  readonly extrapolation?: SizeFit;
}

export interface WindingAnalysis {
  /** By default it follows from the lattice. */
  readonly form?: SizeForm;
  /** Sizes that were asked for, but have no runs. */
  readonly unresolved?: readonly number[];
}

/** The error of β* is inversely proportional to the slope, which must be known to this part of itself. */
const SLOPE_PRECISION = 0.3;
const CURVE_STEPS = 16;

/** The velocity from thermal runs of one lattice, at two or more β near β* for each size. */
export function analyzeWinding(
  records: readonly RunRecord[],
  { form, unresolved = [] }: WindingAnalysis = {},
): WindingResult {
  const sizeOf = ({ spec }: RunRecord) => spec.task.model.size[0];
  const sampled = [...new Set(records.map(sizeOf))].sort((left, right) => left - right);
  const solved = sampled.flatMap(
    (size) => solveSize(records.filter((record) => sizeOf(record) === size)) ?? [],
  );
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
      ...(missing.length > 0 ? [missingWarning(missing)] : []),
      ...warningsOf(solved.map(({ result, findings }) => [`L = ${result.size}`, findings])),
      ...solved.flatMap(({ doubts }) => doubts),
      ...warnings,
    ],
  };
}

const missingWarning = (sizes: readonly number[]): string =>
  `No β* was found at L = ${sizes.join(', ')}: the runs are too short, or windings are too rare to see.`;

function solveSize(records: readonly RunRecord[]) {
  const points = records
    .map(windingPoint)
    .filter(isResolved)
    .sort((left, right) => left.beta - right.beta);
  const crossing = solveCrossing(points);
  if (!crossing) return undefined;
  const lattice = buildLattice(records[0].spec.task.model);
  const [size] = lattice.model.size;
  const { betaStar, windingSquared, findings, logRatioAt } = crossing;
  const [lowest, highest] = [points[0].beta, points[points.length - 1].beta];
  const doubts = doubtsOf(crossing, lowest, highest).map((doubt) => `L = ${size}: ${doubt}.`);
  const velocity = lattice.lengths[0] / betaStar.mean;
  const result: WindingSize = {
    size,
    velocity: { mean: velocity, error: (velocity * betaStar.error) / betaStar.mean },
    betaStar,
    windingSquared,
    failed: [...new Set([...findings.map(({ kind }) => kind), ...doubts.map(() => 'crossing' as const)])],
    points: points.map(({ beta, windingDifference, logRatio }) => ({ beta, windingDifference, logRatio })),
    curve: Array.from({ length: CURVE_STEPS + 1 }, (_, step) => {
      const beta = lowest + ((highest - lowest) * step) / CURVE_STEPS;
      return { beta, logRatio: logRatioAt(beta) };
    }),
  };
  return { result, lattice, findings, doubts };
}

function doubtsOf({ betaStar, slope }: Crossing, lowest: number, highest: number): string[] {
  if (slope.error > SLOPE_PRECISION * slope.mean) {
    return ['the slope of the crossing is barely resolved, so the error bar is unreliable; run longer'];
  }
  if (betaStar.mean >= lowest && betaStar.mean <= highest) return [];
  return [`β* lies outside the sampled range, ${lowest} to ${highest}, and may be biased; try another seed`];
}
