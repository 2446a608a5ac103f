import type { AnalysisTools } from '@magnon/driver';
import { correlatorColumns, lengthOf, type RunRecord } from '@magnon/engine';
import {
  analyzeCorrelator,
  gapAnalysis,
  NoSignalError,
  type Correlator,
  type GapAnalysis,
  type Tuning,
} from '@magnon/fitting';
import { buildLattice, formatMomentum, type Lattice, type Momentum } from '@magnon/lattice';
import { estimateMean, means, zScore, type Estimate, type Finding } from '@magnon/statistics';
import { estimate, lenient, named, number, writtenAs, type Fields } from '@magnon/statistics/schema';
import * as z from 'zod/mini';
import { estimateChecked, linearize, sampleOf, warningsOf } from '../estimators/derived.js';
import { binDiagnostics, diagnose, failedChecks } from '../estimators/diagnostics.js';
import { weightedMean } from '../estimators/estimates.js';
import { columnSeries, withRounding } from '../estimators/series.js';
import type { Projector } from '../projectors/choice.js';
import { edgeExcess } from '../projectors/margin.js';
import { correlatorsOf, energySeries, projectorOf } from '../projectors/projector.js';

/** The lowest triplet level at one momentum. Its curves count time in operators for `power`, and else in 1/J. */
export interface MeasuredGap extends Fields<typeof measuredGap> {}
export const measuredGap = named<MeasuredGap>()({
  ...z.omit(gapAnalysis, { warnings: true }).shape,
  /** The transferred momentum, as `--k` takes it. */
  k: z.string(),
  /** G(0) = ⟨S^z_{−k} S^z_k⟩. */
  structureFactor: estimate,
  projection: z.object({
    projector: writtenAs<Projector>()(z.string()),
    /** The imaginary time, in 1/J, that only projects at each end of the string. For `thermal` it is β. */
    length: lenient(number),
    /** By what part G(0) at the ends of the measured window exceeds its mean there. Zero if converged, and on a trace. */
    edgeExcess: lenient(estimate),
  }),
  /** The checks that it failed. */
  failed: failedChecks<'projection'>(),
  /** Those of Q at about the time 1/Δ. */
  diagnostics: lenient(binDiagnostics),
});

/** What one momentum of a run gives. */
export interface Reading {
  readonly momentum: Momentum;
  /** Its name in warnings. */
  readonly name: string;
  /** Absent if the correlation shows no decay. */
  readonly measured?: MeasuredGap;
  /** The fitted gap on every resample. Those of one run keep their covariance, and those of two are independent. */
  readonly values?: readonly number[];
  readonly findings: readonly Finding[];
  readonly doubts: readonly string[];
}

const EDGE_ALARM = 4;
/** Neighbouring times of a projector's correlator are so alike that more of them only slow the fit down. */
const MOST_TIMES = 24;

/** The gaps of all momenta of some projector runs. `prefix` starts their names. */
export async function readGaps(
  records: readonly RunRecord[],
  { seed = 1, onAnalyzed, ...options }: Tuning & AnalysisTools,
  prefix = '',
): Promise<Reading[]> {
  const readings: Reading[] = [];
  const count = records.reduce((sum, record) => sum + projectorOf(record).momenta.length, 0);
  for (const [run, record] of records.entries()) {
    const lattice = buildLattice(record.spec.task.model);
    for (const [index, correlator] of correlatorsOf(record).entries()) {
      const momentum = projectorOf(record).momenta[index];
      const name = `${prefix}k = ${formatMomentum(lattice, momentum)}`;
      onAnalyzed?.(readings.length / count);
      try {
        const settings = { ...options, seed: seed + run, mostTimes: MOST_TIMES };
        const { analysis, values } = await analyzeCorrelator(correlator, settings);
        readings.push({ momentum, name, values, ...describe(record, lattice, index, correlator, analysis) });
      } catch (error) {
        if (!(error instanceof NoSignalError)) throw error;
        readings.push({ momentum, name, findings: [], doubts: [`left out. ${error.message} Run longer`] });
      }
    }
  }
  return readings;
}

function describe(
  record: RunRecord,
  lattice: Lattice,
  index: number,
  { bins, shiftedEnergy }: Correlator,
  { warnings, ...analysis }: GapAnalysis,
): Pick<Reading, 'measured' | 'findings' | 'doubts'> {
  const task = projectorOf(record);
  const [perTime] = shiftedEnergy ? means({ rows: shiftedEnergy.map((value) => [value]) }) : [1];
  const stepTime = task.step / perTime;
  const lag = Math.min(task.lags, Math.ceil(1 / (analysis.gap.mean * stepTime)));
  const { correlation } = correlatorColumns(task, index);
  const series = columnSeries(record, [correlation, correlation + lag]);
  const normalized = ([first, later]: readonly number[]) => later / first;
  const { estimate, findings } = estimateChecked(series, normalized);
  const excess = edgeExcess(record, index);
  const sigmas = Math.abs(zScore(excess, 0));
  const unconverged = !task.trace && sigmas > EDGE_ALARM && findings.every(({ kind }) => kind !== 'few-bins');
  const doubt =
    `the projection has not converged: G(0) at the ends of the window is ${sigmas.toFixed(1)}σ from its mean; ` +
    'set a longer projection';
  const measured: MeasuredGap = {
    k: formatMomentum(lattice, task.momenta[index]),
    ...analysis,
    structureFactor: withRounding(estimateMean(bins, 0)),
    projection: {
      ...(task.trace
        ? { projector: 'thermal', length: lengthOf(task) }
        : { projector: task.kind, length: task.margin * stepTime }),
      edgeExcess: excess,
    },
    failed: [...findings.map(({ kind }) => kind), ...(unconverged ? (['projection'] as const) : [])],
    diagnostics: diagnose(linearize(series, normalized), estimate),
  };
  return { measured, findings, doubts: [...warnings, ...(unconverged ? [doubt] : [])] };
}

export const readingWarnings = (readings: readonly Reading[]): string[] => [
  ...warningsOf(readings.map(({ name, findings }) => [name, findings])),
  ...readings.flatMap(({ name, doubts }) => doubts.map((doubt) => `${name}: ${doubt}.`)),
];

/** The ground-state energy per site from runs of one lattice. */
export const groundEnergy = (records: readonly RunRecord[]): Estimate =>
  weightedMean(records.map((record) => estimateMean(sampleOf(energySeries(record)), 0)));
