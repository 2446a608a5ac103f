import type { Findings } from '@magnon/driver';
import { lengthOf, type RunRecord } from '@magnon/engine';
import { buildLattice, countCells, type Lattice } from '@magnon/lattice';
import type { Estimate } from '@magnon/statistics';
import { estimate, lenient, number, some, writtenAs, type Fields } from '@magnon/statistics/schema';
import * as z from 'zod/mini';
import { warningsOf } from '../../shared/estimators/derived.js';
import { groupedBy } from '../../shared/estimators/series.js';
import type { WindingResult } from '../velocity/winding/analyze.js';
import { couplingFitSchema, couplingScan, findCriticalCoupling } from './coupling.js';
import { criticalFits, FEWEST_TEMPERATURES, fitCritical } from './critical.js';
import { groundSchema, measureGround } from './ground.js';
import { meanHeat, meanHeats } from './heat.js';
import { pointSchema, thermoPoint, type ThermoPoint } from './point.js';
import { predictCritical, predictionsSchema } from './predictions.js';

/** Per unit cell. The fits and `predictions` are there for isotropic two-dimensional lattices with no net moment only. */
export interface ThermoResult extends Findings, Fields<typeof thermoSchema> {}
export const thermoSchema = z.object({
  ...z.partial(criticalFits).shape,
  /** The coupling that all but `couplings`, `criticalCoupling` and `couplingFit` belong to. */
  g: z.optional(number),
  /** Coldest first. */
  temperatures: some(pointSchema),
  /** Between each two neighbouring `temperatures`. */
  meanSpecificHeats: lenient(z.array(meanHeat)),
  /** The energy's fit has it as its point at T = 0. */
  groundRun: z.optional(groundSchema),
  predictions: z.optional(predictionsSchema),
  /** The one that the predictions use, and if it was measured, how. */
  velocity: z.optional(estimate),
  winding: z.optional(writtenAs<WindingResult>()(z.unknown())),
  /** With several couplings: all of them, in rising order. */
  couplings: z.optional(z.array(couplingScan)),
  criticalCoupling: z.optional(estimate),
  couplingFit: z.optional(couplingFitSchema),
});

export type Thermo = z.output<typeof thermoSchema>;

/** The runs of one coupling. At each temperature the largest lattice gives the values, and the next checks them. */
export interface ScanRecords {
  readonly g?: number;
  readonly records: readonly RunRecord[];
  /** For the fit of the energy: a run that is about a cube in space and time, and one of a quarter of its L and β. */
  readonly ground?: readonly RunRecord[];
}

/** The middle one of several couplings, in rising order, gets the fits. */
export const mainIndex = (couplings: readonly unknown[]): number => (couplings.length - 1) >> 1;

/** The quantum-critical forms and their predictions are those of the O(3) model in two dimensions. */
export const hasCriticalForms = ({ dimensions, isotropic, hasMoment, model }: Lattice): boolean =>
  dimensions === 2 && isotropic && !hasMoment && !model.disorder;

const NO_FORMS =
  'The critical forms are not fitted, and no velocity is used: they hold for isotropic models with no net moment and no disorder.';

/** The thermodynamics of couplings in rising order, which must share their temperatures. */
export function analyzeThermo(given: readonly ScanRecords[], velocity?: Estimate): ThermoResult {
  const scans = given.map(({ g, records }) => ({
    g,
    ...measureScan(records, given.length > 1 ? ` (g = ${g})` : ''),
  }));
  const main = mainIndex(scans);
  const { g, temperatures } = scans[main];
  const couplings = scans.flatMap(({ g, temperatures }) =>
    g === undefined ? [] : [{ g, temperatures, meanSpecificHeats: meanHeats(temperatures) }],
  );
  const measured = {
    ...(g !== undefined && { g }),
    temperatures,
    meanSpecificHeats: meanHeats(temperatures),
    ...(couplings.length > 1 && { couplings }),
  };
  const warnings = [
    ...scans.flatMap((scan) => scan.warnings),
    ...warningsOf(scans.flatMap(({ findings }) => findings)),
  ];
  const lattice = buildLattice(given[main].records[0].spec.task.model);
  if (lattice.dimensions !== 2) return { ...measured, warnings };
  if (!hasCriticalForms(lattice)) return { ...measured, warnings: [NO_FORMS, ...warnings] };
  if (temperatures.length < FEWEST_TEMPERATURES) {
    const few = `The critical forms are not fitted: they need at least ${FEWEST_TEMPERATURES} temperatures.`;
    return { ...measured, warnings: [few, ...warnings] };
  }
  const cube = given[main].ground && measureGround(given[main].ground);
  const fitted = fitCritical(temperatures, cube?.ground);
  const crossing = couplings.length > 1 ? findCriticalCoupling(couplings, main) : undefined;
  return {
    ...fitted,
    ...(cube && { groundRun: cube.ground }),
    predictions: predictCritical(lattice, velocity),
    ...(velocity && { velocity }),
    ...crossing,
    ...measured,
    warnings: [...fitted.warnings, ...(crossing?.warnings ?? []), ...warnings, ...(cube?.warnings ?? [])],
  };
}

function measureScan(records: readonly RunRecord[], suffix: string) {
  const cellsOf = ({ spec }: RunRecord) => countCells(spec.task.model);
  const measured = groupedBy(records, ({ spec }) => -lengthOf(spec.task)).map((own) => {
    const [record, check] = own.sort((left, right) => cellsOf(right) - cellsOf(left));
    return thermoPoint(record, check);
  });
  const temperatures = measured.map(({ point }) => point);
  const shown = ({ temperature }: ThermoPoint) => Number(temperature.toPrecision(3));
  const where = (points: readonly ThermoPoint[]) => `T = ${points.map(shown).join(', ')}${suffix}`;
  const small = temperatures.filter(({ failed }) => failed.includes('size'));
  const unchecked = temperatures.filter(({ smaller }) => !smaller && !records[0].spec.task.model.cell.graph);
  return {
    temperatures,
    findings: measured.map(({ point, findings }) => [where([point]), findings] as const),
    warnings: [
      small.length > 0 &&
        `Finite-size effects exceed the error bars at ${where(small)}, so these are not yet the values of the infinite lattice.`,
      unchecked.length > 0 &&
        `The lattice is too small to be checked for size effects at ${where(unchecked)}.`,
    ].filter((warning) => warning !== false),
  };
}
