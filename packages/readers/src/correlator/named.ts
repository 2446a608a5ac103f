import { findHeader, roleOf } from '../table/header.js';
import type { TextTable } from '../table/table.js';
import { isNumeric } from '../text/number.js';
import { isHeading } from './blocks.js';
import { cellIn, type Line } from './data.js';
import type { Layout, Role } from './layout.js';

const WORDS = {
  // A title is no header.
  prose: /^(and|at|for|in|of|the|with)$/,
  time: /^(imag(inary)?)?(tau|τ|time|t(?![a-z]))/,
  aside: /^(|index|unnamed:0|im.*|.*imag|(mean|std|err|[gc])im?)$/,
  variance: /^var(iance)?s?$/,
  error: /err|sigma|σ|^std|^sem?$|^[dδ][gc]/,
  value: /mean|av[eg]|val|corr|^<?[gc](t|tau|re)?(?![a-z])/,
  bin: /^(bin|block|sample|conf|cfg)/,
};

/** A file whose header names τ and G, and the error or the bin. Other columns may hold tags. */
export function namedLayout(table: TextTable, all: readonly Line[]): Layout | undefined {
  const lines = all.filter((line) => !isHeading(line, all));
  const { cells = [], line = 0 } = lines.at(0) ?? {};
  // A header may leave out the labels that start a line.
  const labels = cells.slice(0, cells.findIndex(isNumeric)).map(() => 'tag');
  const header = findHeader(table, line, (given) => {
    const names = [given, given.filter(Boolean), [...labels, ...given]].find(
      ({ length }) => length === cells.length,
    );
    const roles = names?.map((name) => roleOf(name, WORDS)) ?? [];
    const has = (wanted: string) => roles.filter((role) => role === wanted).length === 1;
    if (has('variance') && !has('error'))
      throw table.error('A column holds variances. Give the standard error of each mean in its place.');
    if (roles.includes('prose') || !has('time') || !has('value')) return undefined;
    const repeats = new Set(lines.map((each) => each.cells[roles.indexOf('time')])).size < lines.length;
    const isList = repeats && (has('bin') || roles.length === 2);
    const idle = ['variance', isList ? 'error' : 'bin'];
    const final = roles.map((role) => (role === 'unknown' ? 'label' : idle.includes(role) ? 'aside' : role));
    return isList || has('error') ? (final as Role[]) : undefined;
  });
  return header && { lines, roles: header.roles };
}

/** Throws if a header gives τ a column, so that the lines cannot be whole bins. */
export function refuseNamedTime(table: TextTable, [{ line, cells }]: readonly Line[]): undefined {
  const header = findHeader(table, line, (names, isComment) => {
    const fits = isComment ? names.length === cells.length : names.length >= cells.length;
    const isList = fits && !names.some((name) => WORDS.prose.test(name));
    return isList && names.some((name) => /^(tau|τ)$/i.test(name)) ? names : undefined;
  });
  const advice = 'Give each column one name, with just one "mean" and "error", or "bin" and "G".';
  if (header)
    throw table.error(`This header names τ, but leaves the other columns in doubt. ${advice}`, header.line);
}

/** DSQSS's results: a line `R C2t5 = mean error` has the correlator `C2` at τ = 5 BETA/NTAU. */
export function dsqssLayout(table: TextTable): Layout | undefined {
  const setting = (name: string) =>
    Number(table.lines.find((text) => text.startsWith(`P ${name} `))?.split('=')[1]);
  const [period, steps] = [setting('BETA'), setting('NTAU')];
  if (!(period > 0 && steps > 0)) return undefined;
  const lines = table.lines.flatMap((text, at) => {
    const [, name, step, rest] = /^R +(C\d+)t(\d+) *=(.*\S)/.exec(text) ?? [];
    const numbers = rest
      ?.trim()
      .split(/\s+/)
      .map((cell) => cellIn(cell));
    return name ? [{ line: at + 1, cells: [name, (Number(step) * period) / steps, ...numbers] }] : [];
  });
  if (lines.length === 0) throw table.error('These results of DSQSS hold no correlator, such as C0t0.');
  return { lines, roles: ['label', 'time', 'value', 'error'], extras: { period: [period] } };
}
