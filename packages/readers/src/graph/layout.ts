import { cellsOf, isValue, remarkIn, separatorOf, SEPARATORS, type Separator } from './cells.js';
import { headerRoles, namesBothSites, PLAIN_ROLES, type Role } from './columns.js';
import { MOST_HEADING_LINES } from './limit.js';
import { FORM, shown, type Report } from './report.js';

interface Header {
  readonly line: number;
  readonly names: readonly string[];
  readonly isComment: boolean;
}

/** How an edge list is laid out. Lines count from 0. */
export interface Layout {
  /** The lines that hold a bond. */
  readonly rows: readonly number[];
  readonly separator: Separator;
  readonly roles: readonly Role[];
  readonly header?: Header;
}

/** The lines by which a file's separator is chosen. */
const SAMPLE = 40;

/** Finds the separator, and any header. */
export function layoutOf(lines: readonly string[], report: Report): Layout {
  const filled: number[] = [];
  lines.forEach((line, at) => remarkIn(line) === undefined && filled.push(at));
  if (filled.length === 0) throw report.fault(undefined, `The file holds no bonds. ${FORM}`);
  const sample = filled.slice(0, SAMPLE).map((at) => lines[at]);
  const separator = SEPARATORS.find((each) => fitsHeader(sample, each)) ?? separatorOf(sample);

  const top = filled.slice(0, MOST_HEADING_LINES).map((at) => namesIn(lines[at], separator));
  const at = findHeader(top);
  if (at !== undefined) {
    const header = { line: filled[at], names: top[at], isComment: false };
    const roles = headerRoles(header.names);
    if (!roles || at + 1 === filled.length) {
      const advice =
        'A header above them may name the columns i, j, J and delta, and a comment starts with #.';
      throw report.fault(header.line, `This is neither a bond nor a header. ${FORM} ${advice}`);
    }
    if (at > 0) report.doubt(header.line, 'The lines above this header were skipped as a title.');
    return { rows: filled.slice(at + 1), separator, roles, header };
  }

  // A spreadsheet may have empty columns on the left.
  const first = cellsOf(lines[filled[0]], separator);
  const blank = new Array<Role>(Math.max(0, first.findIndex(Boolean))).fill('unknown');
  const found = commentedHeader(lines.slice(0, filled[0]), separator, first.length - blank.length, report);
  const header = found && {
    line: found.line,
    names: [...blank.map(() => ''), ...found.names],
    isComment: true,
  };
  return { rows: filled, separator, roles: [...blank, ...(found?.roles ?? PLAIN_ROLES)], header };
}

/** Whether a separator cuts one of these lines into a header, and all below it into as many cells. */
function fitsHeader(sample: readonly string[], separator: Separator): boolean {
  const rows = sample.map((line) => cellsOf(line, separator));
  const at = rows.slice(0, MOST_HEADING_LINES).findIndex((names) => isWords(names) && namesBothSites(names));
  return at >= 0 && rows.slice(at).every(({ length }) => length === rows[at].length);
}

/** A header that is typed by hand may have other separators than its rows, and a unit may stand apart. */
function namesIn(text: string, separator: Separator): string[] {
  const own = cellsOf(text, separator);
  const names = own.length > 1 ? own : cellsOf(text.replace(/[;|]/g, ' '), ', ');
  return names.filter((name) => !/^[([][^\d,]*[)\]]$/.test(name));
}

const isWords = (names: readonly string[]): boolean => names.length > 1 && !names.some(isValue);

function findHeader(top: readonly (readonly string[])[]): number | undefined {
  const clear = top.findIndex((names) => isWords(names) && namesBothSites(names));
  const isTitle = ([first = '', second, third]: readonly string[]) =>
    second === undefined ||
    (!isValue(first) && (third === undefined ? top[clear].length > 2 : !isValue(third)));
  if (clear >= 0 && top.slice(0, clear).every(isTitle)) return clear;
  // Two words of no known meaning are a bond, unless the sites below them are numbered.
  const areNumbered = top.length > 1 && top.slice(1).every((cells) => cells.every(isValue));
  return isWords(top[0]) && (top[0].length > 2 || areNumbered) ? 0 : undefined;
}

/** The last comment above the bonds that lists their columns, as `numpy.savetxt` writes a header. */
function commentedHeader(comments: readonly string[], separator: Separator, width: number, report: Report) {
  for (let line = comments.length - 1; line >= 0; line--) {
    const listed = (remarkIn(comments[line]) ?? '').replace(/^[^:]*:/, '').trim();
    const text = /\[(J|Δ|delta)/.test(listed) ? listed.replace(/[[\]]/g, '') : listed;
    for (const names of [namesIn(text, separator), namesIn(text.replace(/[,;|]/g, ' '), ' ')]) {
      const roles = isWords(names) ? headerRoles(names) : undefined;
      const areSymbols = names.slice(0, 2).every((name) => /^.$|\d$/.test(name));
      // Anything else is a sentence, such as "bonds from site 1 on".
      if (!roles || !(namesBothSites(names) || areSymbols)) continue;
      if (!roles.includes('unknown') && names.length >= width) return { line, names, roles };
      if (names.length !== width) continue;
      // Such a column keeps the meaning of its place. J_z, which is JΔ, would be wrong in either.
      const filled = roles.map((role, at) => {
        const usual = PLAIN_ROLES.at(at);
        if (role !== 'unknown' || !usual || roles.includes(usual) || /^j.*z/i.test(names[at])) return role;
        report.doubt(line, `The column ${shown(names[at])} was read as ${usual === 'delta' ? 'Δ' : 'J'}.`);
        return usual;
      });
      return { line, names, roles: filled };
    }
  }
  return undefined;
}
