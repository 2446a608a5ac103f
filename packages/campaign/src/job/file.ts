import { expandRange } from '@magnon/definition';
import { InputError } from '@magnon/lattice';
import { findName, isTable, readToml, suggestName, type Table } from '@magnon/readers';
import { diskFile } from '@magnon/readers/node';
import { dataDirectoryOf } from './job.js';

/**
 * How a key of a job file takes a list: as a scan, as its one value (a list of lists then scans), or not at all. A scan
 * of `numbers` may hold ranges. A key of `names` is a list, or a table whose entries are each such a scan.
 */
export type KeyKind = 'scan' | 'numbers' | 'list' | 'names' | 'single';

/** Values as they would be typed after flags. An entry of a table has a key such as `set.J2`. */
export type Texts = Readonly<Record<string, readonly string[]>>;

/** A job file with its scans expanded. Its values are still text. */
export interface JobFile {
  readonly command: string;
  /** `JOB.data`, beside the file. */
  readonly directory: string;
  /** One for each combination of scanned values. The last key in the file varies fastest. */
  readonly tasks: readonly Texts[];
  /** The keys that have several values. */
  readonly scanned: readonly string[];
  /** An error that names the file and the line of a key. */
  error(key: string | undefined, cause: string): InputError;
}

const MAX_TASKS = 10_000;

/** Reads a job file and expands its scans. `commands` gives the keys that each command takes. */
export function readJobFile(
  path: string,
  commands: Readonly<Record<string, Readonly<Record<string, KeyKind>>>>,
): JobFile {
  const table = readToml(diskFile(path));
  const command = readCommand(table, commands);
  const kinds = commands[command];
  const stray = table.keys.find((key) => /^(J|parameters$)/.test(key) && !findName(key, Object.keys(kinds)));
  if (stray && 'set' in kinds)
    throw table.error(
      stray,
      `Unknown key "${stray}". A job gives a coupling as g = 2, or by its name as set.J2 = 0.5.`,
    );
  table.allowOnly(['command', ...Object.keys(kinds)]);
  const axes = table.keys.flatMap((given) => {
    const key = findName(given, Object.keys(kinds));
    if (key === undefined) return [];
    if (kinds[key] !== 'names' || !isTable(table.get(key)))
      return { key, values: readValues(table, key, kinds[key]) };
    const entries = table.table(key, '{ J2 = 0.3 }');
    return entries.keys.map((name) => ({
      key: `${key}.${name}`,
      values: readValues(entries, name, 'numbers'),
    }));
  });
  const count = axes.reduce((product, { values }) => product * values.length, 1);
  const scanned = axes.filter(({ values }) => values.length > 1).map(({ key }) => key);
  const error: JobFile['error'] = (key, cause) => {
    const [outer, name] = key?.split('.') ?? [];
    return name && isTable(table.get(outer))
      ? table.table(outer, '').error(name, cause)
      : table.error(outer, cause);
  };
  if (count > MAX_TASKS) {
    const cause = `The scan over ${scanned.join(', ')} has ${count} tasks, but the limit is ${MAX_TASKS}.`;
    throw error(scanned[0], `${cause} Split it into several jobs.`);
  }
  const tasks = axes.reduce<Texts[]>(
    (earlier, { key, values }) =>
      earlier.flatMap((task) => values.map((texts) => ({ ...task, [key]: texts }))),
    [{}],
  );
  return {
    command,
    directory: dataDirectoryOf(path),
    tasks,
    scanned,
    error,
  };
}

function readCommand(table: Table, commands: Readonly<Record<string, object>>): string {
  const names = Object.keys(commands);
  const given = table.get('command');
  if (given === undefined)
    table.allowOnly(['command', ...new Set(Object.values(commands).flatMap(Object.keys))]);
  if (typeof given !== 'string')
    throw table.error(
      'command',
      `A job needs one command, such as command = "${names[0]}". Choose from ${names.join(', ')}.`,
    );
  const command = findName(given, names);
  if (command === undefined)
    throw table.error('command', `A job cannot run "${given}". ${suggestName(given, names)}`);
  return command;
}

function readValues(table: Table, key: string, kind: KeyKind): string[][] {
  const textOf = (value: unknown): string => {
    if (typeof value !== 'object') return String(value).trim();
    if (Array.isArray(value))
      throw table.error(
        key,
        `"${key}" cannot hold a list inside a list. Write a shape as text, as in "4x2".`,
      );
    // TOML reads a folder's name such as 2024-05-01 as a date.
    if (value instanceof Date) return value.toISOString();
    throw table.error(key, `"${key}" must be a number, text or a list, not a table.`);
  };
  const listOf = (value: unknown): unknown[] => {
    if (!Array.isArray(value)) return [value];
    if (value.length === 0) throw table.error(key, `The list for "${key}" is empty.`);
    return value;
  };
  const expand = (text: string): string[] => {
    try {
      return expandRange(text);
    } catch (error) {
      throw error instanceof InputError ? table.error(key, `"${key}": ${error.message}`) : error;
    }
  };
  const values = listOf(table.get(key));
  if (kind === 'single' && values.length > 1)
    throw table.error(key, `"${key}" cannot be scanned: give it one value.`);
  if (kind === 'scan' || kind === 'single') return values.map((value) => [textOf(value)]);
  if (kind === 'numbers')
    return values
      .map(textOf)
      .flatMap(expand)
      .map((text) => [text]);
  return values.some(Array.isArray) ? values.map((value) => listOf(value).map(textOf)) : [values.map(textOf)];
}
