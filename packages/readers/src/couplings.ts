import { InputError } from '@magnon/lattice';
import { fractionIn } from './text/number.js';
import { findName, suggestName } from './text/names.js';
import type { Table } from './text/toml.js';

/** Values of named couplings, in units of J. */
export type Couplings = Readonly<Record<string, number>>;

const NAME = /^\p{L}[\p{L}\p{N}_]*['′″]*$/u;

/** `--vary` takes couplings by their names, and these beside them. */
const RESERVED = ['beta', 'β', 'temperature', 'delta', 'field', 'single-ion'];

/** NaN unless it is a number or a fraction. A comma, as in "1,000", could mean two things. */
const couplingIn = (value: unknown): number => (String(value).includes(',') ? NaN : fractionIn(value));

/** The `parameters` of a lattice file. */
export function readDefaults(file: Table): Couplings {
  const table = file.table('parameters', '{ J2 = 0.3 }');
  const entries = table.keys.map((name) => {
    if (!NAME.test(name))
      throw table.error(
        name,
        `"${name}" cannot name a coupling. Write a letter first, as in J2, J_perp or "J'".`,
      );
    if (findName(name, RESERVED))
      throw table.error(name, `"${name}" is another quantity of the model, so it cannot name a coupling.`);
    if (findName(name, ['vectors', 'sites', 'spins', 'bonds', 'name']))
      throw table.error(name, `TOML counts "${name}" among the [parameters] above it. Move those below it.`);
    const value = couplingIn(table.get(name));
    if (!Number.isFinite(value))
      throw table.error(name, `The default of ${name} must be one number. A job scans it with set.${name}.`);
    return [findName(name, ['g']) ?? name, value] as const;
  });
  return Object.fromEntries(entries);
}

/** The name of a bond's coupling as `parameters` spell it, if it is no number. Only g needs no default. */
export function couplingName(bond: Table, defaults: Couplings): string | undefined {
  const given = bond.get('coupling');
  if (typeof given !== 'string' || Number.isFinite(couplingIn(given))) return undefined;
  const names = Object.keys(defaults);
  if (!NAME.test(given.trim()))
    throw bond.error('coupling', `A coupling is a number or one name, such as "J2", but is "${given}".`);
  const name = findName(given, [...names, 'g']);
  if (name !== undefined) return name;
  const advice =
    names.length > 0
      ? suggestName(given, names)
      : `Add parameters = { ${/^\w+$/.test(given) ? given : `"${given}"`} = 1 } at the top of the file.`;
  throw bond.error('coupling', `The coupling "${given}" is not among the parameters. ${advice}`);
}

/** These couplings with other values for some, whose names match in any letter case. `lattice` is for the message. */
export function withValues(own: Couplings, given: Couplings, lattice: string): Couplings {
  const names = Object.keys(own);
  const entries = Object.entries(given).map(([name, value]) => {
    const known = findName(name, names);
    if (known !== undefined) return [known, value] as const;
    const others = names.length > 0 ? ` It has ${names.join(', ')}.` : '';
    throw new InputError(`${lattice}: ${name} is given, but no bond has coupling = "${name}".${others}`, {
      key: name === 'g' ? 'g' : 'set',
    });
  });
  return { ...own, ...Object.fromEntries(entries) };
}
