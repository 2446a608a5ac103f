import {
  estimateChecked,
  estimateGap,
  type Correlator,
  type GapAnalysis,
  type GapOptions,
} from '@magnon/analysis';
import { InputError } from '@magnon/lattice';
import { estimateMean, independentBins, means, type Sample } from '@magnon/statistics';

export interface ImportedGap extends GapAnalysis {
  /** The rows that were given, and the bins that they were merged into. */
  readonly rows: number;
  readonly bins: number;
}

/** As few bins as still give the covariance of the times: the longer they are, the less rows correlate across them. */
const BINS = { fewest: 128, perTime: 4, most: 512 };
const RISE = { sigmas: 8, fewestBins: 8 };

/** The gap from another code's rows, which may be many and correlated. Its warnings are sentences. */
export async function fitImported(given: Correlator, options?: GapOptions): Promise<ImportedGap> {
  const {
    times,
    period,
    shiftedEnergy,
    bins: { rows, weights },
  } = given;
  const minimum = Math.min(BINS.most, Math.max(BINS.fewest, BINS.perTime * times.length));
  const merge = (values: typeof rows) => independentBins([{ rows: values, weights }], { minimum });
  const bins = merge(rows);
  if (period === undefined) refuseRise(times, bins);
  const energies = shiftedEnergy && merge(shiftedEnergy.map((energy) => [energy])).rows.map((row) => row[0]);
  const analysis = await estimateGap({ times, period, bins, shiftedEnergy: energies }, options);

  // The gap rests most on the correlation at about the time 1/Δ.
  const time = times[0] + (energies?.[0] ?? 1) / analysis.gap.mean;
  const column = Math.max(
    1,
    times.findLastIndex((earlier) => earlier <= Math.min(time, (period ?? Infinity) / 2)),
  );
  const scale = bins.rows.reduce((sum, row) => sum + row[0] / bins.rows.length, 0);
  const pairs = rows.map((row) => [row[0] / scale, row[column] / scale]);
  const { findings } = estimateChecked([{ rows: pairs, weights }], ([first, later]) => later / first);
  const clauses = new Set([
    ...analysis.warnings,
    ...findings.map(({ message }) => message),
    ...repeatsIn(rows),
  ]);
  return {
    ...analysis,
    rows: rows.length,
    bins: bins.rows.length,
    warnings: [...clauses].map((clause) => `gap: ${clause}.`),
  };
}

/** A sum of decaying levels never rises. A thermal correlator does, and would give too small a gap if taken for one. */
function refuseRise(times: readonly number[], { rows, weights }: Sample): void {
  const centre = means({ rows, weights });
  const values = centre.map((mean) => mean / centre[0]);
  const [lowest, last] = [values.indexOf(Math.min(...values)), times.length - 1];
  if (lowest <= 0 || lowest === last || rows.length < RISE.fewestBins) return;
  const rise = estimateMean({ rows: rows.map((row) => [(row[last] - row[lowest]) / centre[0]]), weights }, 0);
  if (!(rise.mean > RISE.sigmas * rise.error)) return;
  throw new InputError(
    `The correlation rises again after τ = ${times[lowest]}. If it is periodic, give its period with --beta.`,
  );
}

function repeatsIn(rows: Correlator['bins']['rows']): string[] {
  const mix = (row: ArrayLike<number>) =>
    Array.from(row).reduce((sum, value, at) => sum + value * Math.sqrt(at + 2), 0);
  const repeats = rows.length - new Set(rows.map(mix)).size;
  return repeats > 0
    ? [`${repeats} of ${rows.length} rows repeat another; if they are copies, the error bar is too small`]
    : [];
}
