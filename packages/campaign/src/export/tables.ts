import {
  LEGENDRE_TERMS,
  spectrumColumn,
  spectrumNames,
  spectrumTerms,
  ThermalColumn,
  type RunRecord,
  type Task,
} from '@magnon/engine';
import { csvOf } from '@magnon/readers/csv';

/** A row for each bin of a run, with its exact sums. */
export function binsTable({ spec, bins }: RunRecord): string {
  const rows = bins.flatMap((ofGroup, group) =>
    ofGroup.map(({ samples, sums }, bin) => [group, bin, samples, ...sums]),
  );
  return csvOf(['group', 'bin', 'samples', ...columnNames(spec.task)], rows);
}

function columnNames(task: Task): string[] {
  if (task.kind === 'thermal') {
    const spectra = (task.correlations ? spectrumTerms(task.model) : []).flatMap(({ momentum, from, to }) =>
      spectrumNames.map((name) => `${name}_${momentum}_${from}_${to}`),
    );
    return [...Object.keys(ThermalColumn).slice(0, spectrumColumn(task)), ...spectra];
  }
  const upTo = (length: number) => [...Array(length).keys()];
  const moments = upTo(task.kind === 'exponential' ? task.lags : 0).flatMap((lag) =>
    upTo(LEGENDRE_TERMS).map((order) => `P${order}_${lag}`),
  );
  const perMomentum = ['edge', ...upTo(task.lags + 1).map((lag) => `G${lag}`), ...moments];
  return [
    'energy',
    ...task.momenta.flatMap((_, index) => perMomentum.map((name) => `k${index + 1}_${name}`)),
  ];
}
