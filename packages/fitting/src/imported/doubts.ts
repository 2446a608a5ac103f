import { estimateChecked } from '../checked.js';
import type { Correlator } from '../gaps/correlator.js';
import type { ImportedCorrelator } from './correlator.js';
import type { Resampling } from './equivalent.js';

/** What is in doubt about the kind of data. */
export function sourceDoubts(
  { isMeans, announced, warnings = [] }: ImportedCorrelator,
  resampled?: Resampling,
): readonly string[] {
  if (isMeans)
    return [
      ...warnings,
      'the file has means and errors, but the covariance of the times is missing; they were taken as uncorrelated, so the error bar may be too small or too large, and bins would be better',
    ];
  if (!announced || resampled === 'none' || (resampled && resampled === (announced.kind ?? resampled)))
    return warnings;
  const said = `${announced.place} says that the rows are resampled${announced.kind ? ` (${announced.kind})` : ''}`;
  const doubt = resampled
    ? `${said}, but they were taken as ${resampled} samples`
    : `${said}, but they were taken as bins, which makes the error bar far too small; give --resampled ${announced.kind ?? 'jackknife or bootstrap'}, or --resampled none if they are bins`;
  return [doubt, ...warnings];
}

/** Checks the rows for correlation, drift and copies. */
export function rowDoubts(
  { times, period = Infinity, shiftedEnergy, bins: { rows, weights } }: Correlator,
  gap: number,
): string[] {
  // The gap rests most on the correlation at about the time 1/Δ.
  const time = times[0] + (shiftedEnergy?.[0] ?? 1) / gap;
  const column = Math.max(
    1,
    times.findLastIndex((earlier) => earlier <= Math.min(time, period / 2)),
  );
  const scale = rows.reduce((sum, row) => sum + row[0] / rows.length, 0);
  const pairs = rows.map((row) => [row[0] / scale, row[column] / scale]);
  const { findings } = estimateChecked([{ rows: pairs, weights }], ([first, later]) => later / first);
  const mix = (row: ArrayLike<number>) =>
    Array.from(row).reduce((sum, value, at) => sum + value * Math.sqrt(at + 2), 0);
  const repeats = rows.length - new Set(rows.map(mix)).size;
  const copies = `${repeats} of ${rows.length} rows repeat another; if they are copies, the error bar is too small`;
  return [...findings.map(({ message }) => message), ...(repeats > 0 ? [copies] : [])];
}
