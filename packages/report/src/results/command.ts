import type { Section } from '../page/section.js';

export type Parameters = Readonly<Record<string, unknown>>;

/** The parameters that a command takes as arguments, without a flag. */
const POSITIONAL = ['file', 'job'];

/** One word for a POSIX shell. */
const quoted = (text: string): string =>
  /^[\w@%+:,./-]+$/.test(text) ? text : `'${text.replaceAll("'", String.raw`'\''`)}'`;

export const textOf = (value: unknown): string => (typeof value === 'string' ? value : JSON.stringify(value));

function wordsOf(name: string, value: unknown): string[] {
  if (value === undefined || value === null || value === false) return [];
  if (POSITIONAL.includes(name)) return [textOf(value).replace(/^-/, './-')];
  const flag = `--${name.replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`)}`;
  if (value === true) return [flag];
  if (!Array.isArray(value)) return [flag, textOf(value)];
  // A text in a list, such as a momentum, may have commas of its own.
  const isNumeric = value.length > 0 && value.every((item) => typeof item === 'number');
  return isNumeric ? [flag, value.join()] : value.flatMap((item) => [flag, textOf(item)]);
}

/** The command line that a document's parameters stand for. */
export function repeatOf(command: string, parameters: Parameters): Section['repeat'] {
  const words = Object.entries(parameters).flatMap(([name, value]) => wordsOf(name, value));
  // Only a job file can be run: a folder of bins is merged.
  const verb = command === 'merge' && /\.toml$/i.test(String(parameters.job)) ? 'run' : command;
  return {
    command: ['magnon', verb, ...words].map(quoted).join(' '),
    ...(parameters.time !== undefined && {
      note: 'A time budget buys a different number of sweeps each time, so a repeat agrees within errors, not digit for digit.',
    }),
  };
}

const MODEL = { g: 'g', size: 'size', beta: 'β' };

/** Such as "bilayer, g = 2.522, size 8x8". */
export function describeModel(parameters: Parameters): string {
  const values = Object.entries(MODEL).flatMap(([name, symbol]) => {
    const value = parameters[name];
    return value === undefined ? [] : `${symbol} = ${[value].flat().map(textOf).join(', ')}`;
  });
  const names = ['lattice', ...POSITIONAL].flatMap((name) => parameters[name] ?? []).map(textOf);
  return [...names, ...values].join(', ');
}
