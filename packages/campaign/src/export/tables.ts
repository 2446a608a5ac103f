import { countColumns, LEGENDRE_TERMS, ThermalColumn, type RunRecord, type Task } from '@magnon/engine';
import { tasksOf, type ResultDocument, type TaskResult } from '@magnon/readers';
import Papa from 'papaparse';
import { estimatesOf, isNode } from './estimates.js';

/** A text that a spreadsheet would run as a formula gets an apostrophe before it. */
export const csvOf = (fields: readonly string[], rows: readonly (readonly unknown[])[]): string =>
  `${Papa.unparse([fields, ...rows], { newline: '\n', escapeFormulae: /^[=+\-@\t\r]/ })}\n`;

/** A row for each estimate, with the parameters of its task. */
export function resultsTable(document: ResultDocument): string {
  const tasks = tasksOf(document);
  const given = ({ parameters }: TaskResult) =>
    Object.keys(parameters).filter((key) => parameters[key] !== undefined);
  const keys = [...new Set(tasks.flatMap(given))];
  const textOf = (value: unknown) => (isNode(value) ? JSON.stringify(value) : value);
  const cellOf = (value: unknown) => (Array.isArray(value) ? value.map(textOf).join(' ') : textOf(value));
  const rows = tasks.flatMap((task, index) => {
    const about = [
      index + 1,
      task.command,
      ...keys.map((key) => cellOf(task.parameters[key])),
      task.progress ?? 1,
    ];
    return estimatesOf(task).map((row) => [
      ...about,
      row.quantity,
      row.at,
      row.mean,
      row.error,
      row.systematic,
      row.failed,
    ]);
  });
  return csvOf(
    ['task', 'command', ...keys, 'progress', 'quantity', 'at', 'mean', 'error', 'systematic', 'failed'],
    rows,
  );
}

/** A row for each bin of a run, with its exact sums. */
export function binsTable({ spec, bins }: RunRecord): string {
  const rows = bins.flatMap((ofGroup, group) =>
    ofGroup.map(({ samples, sums }, bin) => [group, bin, samples, ...sums]),
  );
  return csvOf(['group', 'bin', 'samples', ...columnNames(spec.task)], rows);
}

function columnNames(task: Task): string[] {
  if (task.kind === 'thermal') return Object.keys(ThermalColumn).slice(0, countColumns(task).total);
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
