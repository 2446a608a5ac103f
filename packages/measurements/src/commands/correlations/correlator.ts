import {
  chainShape,
  correlatorColumns,
  FIXED_POINT,
  type ProjectorTask,
  type RunRecord,
} from '@magnon/engine';
import type { Curve } from '@magnon/fitting';
import { countSites, type Model, type Momentum } from '@magnon/lattice';
import { checkColumn, estimateMean, independentBins, type Finding } from '@magnon/statistics';
import { seriesOf, WAVE_ROUNDING } from '../../shared/estimators/series.js';
import { projectorOf } from '../../shared/projectors/projector.js';

/** The bounds of the automatic number of steps up to β/2, and the most that may be asked for. */
export const LAGS = { fewest: 16, most: 128, limit: 512 };

/** A power of two, for steps of at most the inverse of the coupling per site. */
export function defaultLags(model: Model, beta: number): number {
  const wanted = (beta * chainShape(model).coupling) / countSites(model) / 2;
  let lags = LAGS.fewest;
  while (lags < Math.min(wanted, LAGS.most)) lags *= 2;
  return lags;
}

/** The thermal ensemble, cut into slices. */
export const traceTask = (
  model: Model,
  beta: number,
  momenta: readonly Momentum[],
  lags: number,
): ProjectorTask => ({
  kind: 'exponential',
  trace: true,
  model,
  step: beta / (2 * lags),
  margin: 0,
  window: 2 * lags,
  lags,
  momenta,
});

/** The correlator of each momentum of such a run, and the doubts about its value at β/2. */
export function readCorrelators(record: RunRecord) {
  const task = projectorOf(record);
  const times = Array.from({ length: task.lags + 1 }, (_, lag) => lag * task.step);
  return task.momenta.map(
    (momentum, index): { momentum: Momentum; correlator: Curve; findings: Finding[] } => {
      const { correlation } = correlatorColumns(task, index);
      const series = seriesOf(record, ({ sums, samples }) =>
        times.map((_, lag) => Number(sums[correlation + lag]) / (FIXED_POINT * samples)),
      );
      const bins = independentBins(series);
      const values = times.map((_, lag) => estimateMean(bins, lag));
      const errors = values.map(({ error }) => Math.max(error, WAVE_ROUNDING * values[0].mean));
      const correlator = { times, means: values.map(({ mean }) => mean), errors };
      return { momentum, correlator, findings: checkColumn(series, task.lags) };
    },
  );
}
