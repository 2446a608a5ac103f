import { InputError } from '@magnon/lattice';
import { findName, type Couplings } from '@magnon/readers';
import type { ValueType } from './parameter.js';
import { readNumber } from './readers.js';

/** Each name with its value, as in `J2=0.5`. */
export const assignments = (values: object, sign = '='): string[] =>
  Object.entries(values).map(([name, value]) => `${name}${sign}${value}`);

function readCouplings(texts: readonly string[]): Couplings {
  const values = new Map<string, number>();
  for (const text of texts.flatMap((given) => given.split(/[,;](?=[^,;]*=)/))) {
    const [, name, value] = /^\s*([^=\s]+)\s*=([^=]*)$/.exec(text) ?? [];
    if (name === undefined)
      throw new InputError(`"${text}" is not a name with a value. Write J2=0.5,J3=0.1.`);
    if (findName(name, [...values.keys()]))
      throw new InputError(
        `${name} is given twice. A job scans it with set.${name} = [0.1, 0.2], and lists points as set = [["${name}=1,…"], ["${name}=2,…"]].`,
      );
    values.set(findName(name, ['g']) ?? name, readNumber(value.trim()));
  }
  return Object.fromEntries(values);
}

/** Values of named couplings, typed as `J2=0.5,J3=0.1`. A program may pass `{ J2: 0.5, J3: 0.1 }`. */
export const couplings: ValueType<Couplings, Couplings | string> = {
  kind: 'text',
  placeholder: '<NAME=J,…>',
  several: 'commas',
  textsOf: assignments,
  read: readCouplings,
};
