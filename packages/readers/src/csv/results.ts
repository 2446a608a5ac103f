import Papa from 'papaparse';
import { flatParameters, parametersAsRun, tasksOf, type ResultDocument } from '../result.js';
import { coordinatesIn, type Node } from './coordinates.js';
import { estimatesOf, isNode } from './estimates.js';

/** A table as CSV. A text that a spreadsheet would run as a formula gets an apostrophe before it. */
export const csvOf = (fields: readonly string[], rows: readonly (readonly unknown[])[]): string =>
  `${Papa.unparse([fields, ...rows], { newline: '\n', escapeFormulae: /^(\s*[=+\-@]|[\t\r])/ })}\n`;

const textOf = (value: unknown) => (isNode(value) ? JSON.stringify(value) : value);
const cellOf = (value: unknown) => (Array.isArray(value) ? value.map(textOf).join(' ') : textOf(value));

/** The keys that have a value in any of these. */
function keysOf(all: readonly Node[]): string[] {
  const keys = new Set<string>();
  for (const each of all) for (const key in each) if (each[key] !== undefined) keys.add(key);
  return [...keys];
}

/** `results.csv`: a row for each estimate, with the parameters of its task, and last a column for each coordinate. */
export function resultsTable(document: ResultDocument): string {
  const tasks = tasksOf(document);
  const given = tasks.map((task) => flatParameters(parametersAsRun(task)));
  const keys = keysOf(given);
  const rows = tasks.flatMap((task, index) => {
    const coordinatesOf = coordinatesIn(task);
    return estimatesOf(task).map((row) => ({ task, index, row, coordinates: coordinatesOf(row.place) }));
  });
  const more = keysOf(rows.map(({ coordinates }) => coordinates)).filter((key) => !keys.includes(key));
  const cells = rows.map(({ task, index, row, coordinates }) => [
    ...[index + 1, task.command],
    // A coordinate that is a parameter too, as g is in thermo, has one column. A shape such as 8x4 stays.
    ...keys.map((key) => {
      const own = given[index][key];
      return typeof own === 'string' ? own : (coordinates[key] ?? cellOf(own));
    }),
    ...[task.progress ?? 1, row.quantity, row.at, row.mean, row.error, row.systematic, row.failed],
    ...more.map((key) => coordinates[key]),
  ]);
  const fields = ['progress', 'quantity', 'at', 'mean', 'error', 'systematic', 'failed'];
  return csvOf(['task', 'command', ...keys, ...fields, ...more], cells);
}
