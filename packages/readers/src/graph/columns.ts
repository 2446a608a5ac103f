import { plainName } from '../text/names.js';
import { unquoted } from './cells.js';

/** What a column holds. An `index` counts the rows, an `aside` has no bearing on the model, and the rest is `unknown`. */
export type Role = 'site' | 'coupling' | 'delta' | 'index' | 'aside' | 'unknown';

const WORDS: readonly (readonly [Role, RegExp])[] = [
  [
    'site',
    /^(?:[ijuv]|from|to|source|target|src|dst|first|second|start|end|(?:from|to|source|target)(?:site|node|id)|(?:site|node|vertex|atom)(?:[012ijab]|from|to)?|(?:spin|[sn])[12ij])$/,
  ],
  ['coupling', /^(?:j(?:ij|b)?|w|weights?|(?:couplings?|exchange)(?:j|strength|constant)?|strength|value)$/],
  ['delta', /^(?:(?:delta|δ|∆)(?:ij|b)?|anisotropy)$/],
  ['index', /^(?:|index|id|no|unnamed:0|(?:bond|edge)(?:id|index)?)$/],
  ['aside', /^(?:key|label|name|type|kind|colou?r|distance|length|notes?|comments?)$/],
];

/** A unit may follow the name, as in `J (meV)`. */
function roleOf(name: string): Role {
  const word = plainName(unquoted(name).replace(/\s*[([].*[)\]]$/, ''));
  return WORDS.find(([, words]) => words.test(word))?.[0] ?? 'unknown';
}

/** The roles of a header's columns. Of `j` and `J`, the site is the one that is written like `i`. */
export function rolesOf(names: readonly string[]): Role[] {
  // Further right, a column such as `bond` may as well hold the coupling.
  const roles = names
    .map(roleOf)
    .map((role, at, all) => (role === 'index' && all.lastIndexOf('site', at) >= 0 ? 'aside' : role));
  const letters = names.map((name) => unquoted(name).replace(/\s*[([].*/, ''));
  const jays = letters.flatMap((letter, at) => (/^j$/i.test(letter) ? [at] : []));
  const others = roles.filter((role) => role === 'site').length - jays.length;
  const site =
    others === 1
      ? (jays.find((at) => letters[at] === (letters.includes('I') ? 'J' : 'j')) ??
        jays.find((at) => at < 2 || roles[at - 1] === 'site'))
      : undefined;
  for (const at of jays) if (at !== site) roles[at] = 'coupling';
  return roles;
}

export const namesBothSites = (names: readonly string[]): boolean =>
  rolesOf(names).filter((role) => role === 'site').length === 2;

/** The same, where the two sites may have any names if they come first. Undefined unless each role is there once. */
export function headerRoles(names: readonly string[]): Role[] | undefined {
  const roles = rolesOf(names);
  const count = (wanted: Role) => roles.filter((role) => role === wanted).length;
  const first = roles.findIndex((role) => role !== 'index');
  const pair = roles.slice(first, first + 2);
  if (count('site') < 2 && pair.length === 2 && pair.every((role) => role === 'unknown' || role === 'site'))
    roles.fill('site', first, first + 2);
  return count('site') === 2 && count('coupling') <= 1 && count('delta') <= 1 ? roles : undefined;
}

/** The columns of a file with no header. */
export const PLAIN_ROLES: readonly Role[] = ['site', 'site', 'coupling', 'delta'];

/** The columns of a bond's two sites, with `i`, `from` or `source` first wherever it stands. */
export function endsOf(roles: readonly Role[], names: readonly string[]): number[] {
  const ends = [roles.indexOf('site'), roles.lastIndexOf('site')];
  return /^(?:[iu]$|from|source|src|first|start)/i.test(names[ends[1]]) ? ends.reverse() : ends;
}
