import { readdirSync, readFileSync } from 'node:fs';
import Papa from 'papaparse';

export const storedNames = readdirSync(new URL('fixtures', import.meta.url)).map((file) =>
  file.replace('.json', ''),
);

/** A stored document of version 1, from a short real run. */
export const stored = (name) =>
  JSON.parse(readFileSync(new URL(`fixtures/${name}.json`, import.meta.url), 'utf8'));

export const figureOf = (series, more = {}) => ({
  name: 'test',
  title: 'Test',
  caption: '',
  x: { name: 'time', label: 'time' },
  y: { name: 'value', label: 'value' },
  series,
  ...more,
});

/** The rows of one kind in the CSV of a report's figure. */
export function rowsOf({ figures }, name, kind) {
  const { csv } = figures.find((figure) => figure.name === name);
  return Papa.parse(csv.trimEnd(), { header: true, dynamicTyping: true }).data.filter(
    (row) => row.kind === kind,
  );
}
