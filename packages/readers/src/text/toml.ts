import type { InputError } from '@magnon/lattice';
import { parse, TomlError } from 'smol-toml';
import { errorAt, type UserFile } from '../file.js';
import { readText, SAVE_AS_UNICODE, UNKNOWN_LETTER } from './decode.js';
import { findName, plainName, suggestName } from './names.js';

const MAX_BYTES = 1_000_000;

/** A table of a TOML file, whose keys match in any letter case and whose errors name their line. */
export class Table {
  constructor(
    readonly path: string,
    private readonly lines: readonly string[],
    private readonly values: Readonly<Record<string, unknown>>,
    /** The index of the line at which the table starts, if it is not the whole file. */
    private readonly start?: number,
  ) {}

  /** As they are spelt in the file, in its order. */
  get keys(): string[] {
    return Object.keys(this.values);
  }

  get(name: string): unknown {
    const [key, twin] = Object.keys(this.values).filter((given) => plainName(given) === plainName(name));
    if (twin !== undefined) throw this.error(twin, `"${key}" and "${twin}" are the same key. Give it once.`);
    return key === undefined ? undefined : this.values[key];
  }

  /** Throws if the table has any other key. */
  allowOnly(names: readonly string[]): void {
    const key = Object.keys(this.values).find((given) => !findName(given, names));
    if (key !== undefined) throw this.error(key, `Unknown key "${key}". ${suggestName(key, names)}`);
  }

  /** The table under `[name]`, in `name = {…}` or in dotted keys. It is empty if there is none. */
  table(name: string, example: string): Table {
    const values = this.get(name) ?? {};
    if (!isTable(values)) throw this.error(name, `Give names with their values, as in ${name} = ${example}.`);
    return new Table(this.path, this.lines, values, this.lineOf(name));
  }

  /** The tables under `[[name]]`, or in a list `name = [{…}, …]`. */
  tables(name: string): Table[] {
    const list = this.get(name) ?? [];
    if (!Array.isArray(list) || !list.every(isTable))
      throw this.error(name, `Start each ${name} with a line [[${name}]].`);
    const headers = this.lines.flatMap((line, index) => (plainName(line) === `[[${name}]]` ? [index] : []));
    const first = this.lineOf(name) ?? 0;
    const braces = this.lines.flatMap((line, index) =>
      index < first ? [] : [...line.matchAll(/\{/g)].map(() => index),
    );
    const starts = headers.length > 0 ? headers : braces;
    return list.map((values, index) => new Table(this.path, this.lines, values, starts[index]));
  }

  /** An error at the line of a key, or else at the start of the table. */
  error(name: string | undefined, cause: string): InputError {
    const given = name === undefined ? undefined : findName(name, Object.keys(this.values));
    const index = (given === undefined ? undefined : this.lineOf(given)) ?? this.start;
    return errorAt(this.path, index === undefined ? undefined : index + 1, cause);
  }

  private lineOf(name: string): number | undefined {
    const bare = (text: string) => text.replace(/["'[\]]/g, '');
    const defines = (line: string) =>
      line.split(/[{,]/).some((part) =>
        bare(part)
          .split('=')[0]
          .split('.')
          .includes(bare(plainName(name))),
      );
    const index = this.lines.findIndex((line, at) => at >= (this.start ?? 0) && defines(plainName(line)));
    return index < 0 ? undefined : index;
  }
}

/** Whether a value is an object, and no list. */
export const isTable = (value: unknown): value is Record<string, unknown> =>
  typeof value === 'object' && value !== null && !Array.isArray(value);

const STRING_OR_COMMENT = /("(?:[^"\\\n]|\\.)*"|'[^'\n]*'|[“„][^“”\n]*[“”]|‘[^’\n]*’|#.*)/;
const LOOSE_NUMBER = /(?<=[=[,\s][+-]?)(\d+\.\d*|\.\d+|\d+(?=[de]))(?:[de]([+-]?\d+))?(?=[\s,\]}]|$)/gi;
/** Slurm's durations, ranges and fractions. TOML would read `10:00` as ten o'clock, where Slurm means ten minutes. */
const BARE_TEXT =
  /(?<=[=[,\s])(?:[-+\d.][-+\d./deDE]*(?: *: *[-+\d./deDE]+)+|\d+-\d+|[\d.]+ *\/ *[\d.]+)(?=\s*(?:[,\]}]|$))/gm;

/**
 * Reads a TOML file. It also takes `1.0D-03`, `.5`, `2.`, `True` and a word processor's quotation marks, and reads
 * `10:00`, `0:1:0.1` and `1/4` as text.
 */
export function readToml(file: UserFile): Table {
  const { path } = file;
  const parts = readText(file, MAX_BYTES).split(STRING_OR_COMMENT);
  const text = parts.map((part, index) => (index % 2 ? standardString(part) : standardValues(part))).join('');
  const lines = text.split('\n');
  const unknown = lines.findIndex((line) => line.includes(UNKNOWN_LETTER));
  if (unknown >= 0) throw errorAt(path, unknown + 1, SAVE_AS_UNICODE);
  try {
    return new Table(path, lines, parse(text, { integersAsBigInt: 'asNeeded' }));
  } catch (error) {
    if (!(error instanceof TomlError)) throw error;
    const cause = error.message.split('\n')[0].replace('Invalid TOML document', 'This is not valid TOML');
    throw errorAt(path, error.line, `${cause}. ${hintFor(lines[error.line - 1] ?? '')}`.trimEnd());
  }
}

function standardString(part: string): string {
  if (part.startsWith('#')) return '';
  return /^["']/.test(part) ? part : JSON.stringify(part.slice(1, -1));
}

const standardValues = (part: string): string =>
  part
    .replace(BARE_TEXT, '"$&"')
    .replace(LOOSE_NUMBER, (_, digits: string, exponent = '0') => String(Number(`${digits}e${exponent}`)))
    .replace(/\b(true|false)\b/gi, (word) => word.toLowerCase());

function hintFor(line: string): string {
  if (/\w['′″]+\s*=/.test(line.replace(/"[^"]*"/g, '')))
    return `Put a name with a prime in quotes, as in "J'" = 0.5.`;
  const [, inner] = /\{.*=\s*(\p{L}[^\s,}]*|[-+]?\d+,\d+)\s*[,}]/u.exec(line) ?? [];
  if (inner?.includes(',')) return `Write ${inner} with a decimal point.`;
  if (inner) return `Put text in quotes: "${inner}".`;
  const [, key, value] = /^\s*([\w.-]+)\s*=\s*(.*?)\s*$/.exec(line) ?? [];
  if (key === undefined)
    return /^\s*\p{L}[^=]*$/u.test(line) ? 'Write key = value, or start a comment with #.' : '';
  if (/^[\d.+-]+\s*[,;][\d\s.,;+-]+$/.test(value))
    return 'Write a decimal point, as in 2.5, or a list, as in [2, 5].';
  if (value.includes('\\')) return "Put a path with backslashes in 'single quotes'.";
  const isBareText = /^[^"'[{]+$/.test(value) && Number.isNaN(Number(value));
  return isBareText ? `Put text in quotes: ${key} = "${value}".` : '';
}
