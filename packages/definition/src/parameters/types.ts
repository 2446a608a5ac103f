import { InputError } from '@magnon/lattice';
import type { ValueType, Warn } from './parameter.js';
import { expandRange } from './range.js';
import { oneOf, readDuration, readInteger, readNumber, readPositive, readSize } from './readers.js';

/** A value with a reader of your own, which throws an `InputError`. `write` turns it into text again. */
export const custom = <Value, Given = string>(
  placeholder: string,
  read: (text: string) => Value,
  write?: (value: Value) => unknown,
): ValueType<Value, Given> => ({ kind: 'text', placeholder, read: ([text]) => read(text.trim()), write });

const numeric = (placeholder: string, read: (text: string) => number): ValueType<number> => ({
  ...custom<number, number>(placeholder, read),
  kind: 'number',
});

/** Any finite number. It may be typed as `2.5`, `1e-3`, `10^6` or `1/4`. */
export const real = numeric('<number>', readNumber);

/** A number above zero. */
export const positive = numeric('<number>', readPositive);

/** A whole number in a range. */
export const integer = (least: number, most?: number): ValueType<number> =>
  numeric('<n>', readInteger(least, most));

/** Any text. */
export const text = (placeholder = '<text>'): ValueType<string> => custom(placeholder, String);

/** The name of a file, for `context.files`. */
export const file: ValueType<string> = { ...text('<file>'), kind: 'file' };

/** Cells along each direction, typed as `16` or `4x2`. */
export const size = custom<number[], number | readonly number[] | string>('<L|LxM>', readSize, (sides) =>
  sides.join('x'),
);

/** A time in seconds, typed as `60s`, `10m` or `D-HH:MM:SS`. */
export const duration = custom('<duration>', readDuration, (seconds) => `${seconds}s`);

/** One of some names, in any letter case. */
export const choice = <const Name extends string>(names: readonly Name[]): ValueType<Name> => ({
  ...custom<Name, Name>(`<${names.join('|')}>`, (given) => oneOf(names, given)),
  kind: 'choice',
  choices: names,
});

const YES = ['true', 'yes', 'on', '1'];
const NO = ['false', 'no', 'off', '0'];

/** A flag without a value. A job file gives it true or false. */
export const toggle: ValueType<boolean> = {
  kind: 'switch',
  read: ([given]) => YES.includes(oneOf([...YES, ...NO], given)),
  write: (value) => value || undefined,
};

/** Values that may hold commas themselves, so that the flag is repeated for each. */
export const repeated = <Value, Given>(
  item: ValueType<Value, Given>,
): ValueType<Value[], Given | readonly Given[]> => ({
  kind: item.kind,
  placeholder: item.placeholder,
  choices: item.choices,
  several: 'repeated',
  read: (texts, warn) => texts.map((given) => item.read([given], warn)),
  write: (values) => values.map((value) => item.write?.(value) ?? value),
});

/** Values separated by commas, where `0.1:2:0.1` is a range of numbers. Choices are written as one text, and other values as a list. */
export function list<Value, Given>(item: ValueType<Value, Given>, placeholder = item.placeholder) {
  const each = repeated(item);
  const type: typeof each = {
    ...each,
    placeholder,
    several: 'commas',
    read(texts, warn) {
      if (item === (real as unknown) || item === (positive as unknown))
        for (const given of texts) checkCommas(given, warn);
      return each.read(
        texts
          .flatMap((given) => given.split(','))
          .flatMap((given) => (item.kind === 'number' ? expandRange(given) : given)),
        warn,
      );
    },
    ...(item.choices && { write: (values) => values.join() }),
  };
  return type;
}

/** A comma may be meant as a decimal mark. `2,522` and `2,05` are refused. `2,5` and `0,1` are likely enough as lists to be run, with a warning. */
function checkCommas(text: string, warn?: Warn): void {
  if (text.includes('.')) return;
  const pairs = [...text.matchAll(/(\d+),(\d+)/g)].map(([both, whole, part]) => ({
    isClear: /^0\d/.test(part) || (/\d[1-9]$/.test(part) && Number(part) > 10 * Number(whole)),
    isDoubtful: /^0$/.test(whole) || part === '5' || (part.length > whole.length && !part.endsWith('0')),
    advice: `"${both}" looks like a decimal comma. Write ${whole}.${part} for one value, or ${whole}.0,${Number(part)} for two.`,
  }));
  const clear = pairs.find(({ isClear }) => isClear);
  if (clear) throw new InputError(clear.advice);
  if (text.split(',').length === 2 * pairs.length && pairs[0].isDoubtful)
    warn?.(`${pairs[0].advice} It was read as two.`);
}
