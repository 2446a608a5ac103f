import Papa from 'papaparse';
import { tasksOf, type ResultDocument, type TaskResult } from '../result.js';
import { estimatesOf, isNode } from './estimates.js';

/** A table as CSV. A text that a spreadsheet would run as a formula gets an apostrophe before it. */
export const csvOf = (fields: readonly string[], rows: readonly (readonly unknown[])[]): string =>
  `${Papa.unparse([fields, ...rows], { newline: '\n', escapeFormulae: /^[=+\-@\t\r]/ })}\n`;

/** `results.csv`: a row for each estimate, with the parameters of its task. */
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
