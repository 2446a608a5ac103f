import type { RunRecord } from '@magnon/engine';
import { covariance, type Finding } from '@magnon/statistics';
import { estimate, lenient, named, number, numbers, type Fields } from '@magnon/statistics/schema';
import * as z from 'zod/mini';
import { estimateChecked, linearize, sampleOf, type Derive } from '../../shared/estimators/derived.js';
import { binDiagnostics, diagnose, failedChecks } from '../../shared/estimators/diagnostics.js';
import { differ, scaled } from '../../shared/estimators/estimates.js';
import { thermalData } from '../../shared/estimators/observables.js';
import { checkObservable } from '../../shared/estimators/thermal-run.js';

/** One lattice at one temperature, per unit cell. */
export interface ThermoValues extends Fields<typeof thermoValues> {}
const thermoValues = named<ThermoValues>()({
  /** Cells per direction. */
  size: numbers,
  susceptibility: estimate,
  energy: estimate,
  /** From the fluctuations of the energy. */
  specificHeat: lenient(estimate),
});

/** The values per unit cell at one temperature, which is in units of J. */
export interface ThermoPoint extends Fields<typeof pointSchema> {}
export const pointSchema = named<ThermoPoint>()({
  ...thermoValues.shape,
  temperature: number,
  /** The correlation coefficient of the errors of `susceptibility` and `energy`. */
  correlation: lenient(number),
  /** The smaller lattice that checks this one, if there is one. */
  smaller: z.optional(thermoValues),
  /** The infinite lattice's values less these, as estimated from `smaller`. They are not added to the values. */
  sizeShift: lenient(z.object({ susceptibility: number, energy: number })),
  /** The checks that failed. `size` is a significant finite-size effect. */
  failed: failedChecks<'size'>(),
  /** Of `susceptibility`. */
  diagnostics: binDiagnostics,
});

/** From a lattice to one twice as large, the size corrections fall at least by half, as 1/L does. */
const SLOWEST_DECAY = 0.5;
/** A size effect is marked if the two sizes differ, and its remainder is this many error bars. */
const SIZE_EFFECT = 2;

/** The point from a run, and from the run of half its size, if any. */
export function thermoPoint(
  record: RunRecord,
  check?: RunRecord,
): { point: ThermoPoint; findings: Finding[] } {
  const { values, windings, findings, ...rest } = measure(record);
  const small = check && measure(check);
  // Only loops that reach around the lattice feel its size, so the corrections fall as the windings do.
  const periodic = record.spec.task.model.boundary.every((kind) => kind === 'periodic');
  const fall = windings > 0 ? windings / (small?.windings ?? 0) : 0;
  const decay = periodic ? Math.min(fall, SLOWEST_DECAY) : SLOWEST_DECAY;
  const shiftOf = (name: 'susceptibility' | 'energy') =>
    small ? ((values[name].mean - small.values[name].mean) * decay) / (1 - decay) : 0;
  const hasSizeEffect = (['susceptibility', 'energy'] as const).some(
    (name) =>
      small &&
      differ(values[name], small.values[name]) &&
      Math.abs(shiftOf(name)) > SIZE_EFFECT * values[name].error,
  );
  return {
    point: {
      ...rest,
      ...values,
      ...(small && { smaller: small.values }),
      sizeShift: { susceptibility: shiftOf('susceptibility'), energy: shiftOf('energy') },
      failed: [...new Set(findings.map(({ kind }) => kind)), ...(hasSizeEffect ? (['size'] as const) : [])],
    },
    findings,
  };
}

function measure(record: RunRecord) {
  const data = thermalData(record);
  const { task, lattice, series, observables } = data;
  const sitesPerCell = lattice.sites / lattice.cells;
  const perCell =
    (derive: Derive): Derive =>
    (means) =>
      derive(means) * sitesPerCell;
  const derives = [perCell(observables.susceptibility), perCell(observables.energy)];
  const checked = (['susceptibility', 'energy', 'specificHeat'] as const).map((name) =>
    checkObservable(record, data, name),
  );
  const [susceptibility, energy, specificHeat] = checked.map(({ estimate }) =>
    scaled(estimate, sitesPerCell),
  );
  const { rows, weights } = sampleOf(series);
  const both = rows.map((row) => derives.map((derive) => derive(Array.from(row))));
  return {
    temperature: 1 / task.beta,
    values: { size: task.model.size, susceptibility, energy, specificHeat },
    correlation: covariance({ rows: both, weights })[0][1] / susceptibility.error / energy.error,
    diagnostics: diagnose(linearize(series, derives[0]), susceptibility),
    windings: estimateChecked(series, observables.windingX2).estimate.mean,
    findings: checked.flatMap(({ findings }) => findings),
  };
}
