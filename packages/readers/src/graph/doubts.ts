import type { GraphBond } from '@magnon/lattice';
import { isValue, unquoted } from './cells.js';
import type { Layout } from './layout.js';
import { FORM, shown, type Report } from './report.js';
import type { Sites } from './sites.js';

/** An edge list as it was read. Its bonds have their sites in the order of `sites`. */
export interface Reading extends Layout {
  readonly bonds: readonly GraphBond[];
  readonly sites: Sites;
  /** The first row whose number of values differs from that of the first, and both numbers. */
  readonly uneven?: { readonly line: number; readonly width: number; readonly firstWidth: number };
  /** Whether any line has more than its two sites. */
  readonly hasValues: boolean;
}

const NAME_THEM = 'add a header such as "i j J" that names the columns';

/** Refuses a file that may well mean another graph than was read, and warns where that is less likely. */
export function checkReading(reading: Reading, report: Report): void {
  for (const check of [checkFirstLine, checkShape, checkRepeats, checkKinds, checkNames])
    check(reading, report);
}

function checkFirstLine({ header, roles, rows, bonds, sites, hasValues }: Reading, report: Report): void {
  if (header && !header.isComment) {
    const names = header.names.filter((_, at) => roles[at] === 'site').map(unquoted);
    if (hasValues || !sites.numbers.some(Number.isNaN)) return;
    const advice = 'If it is a bond, put the header "from to" above it.';
    if (names.some((name) => sites.find(name) !== undefined))
      throw report.fault(
        header.line,
        `This may be a header or a bond between named sites. ${advice} If not, remove it.`,
      );
    if (names.some((name) => name.length <= 2 && name !== 'to'))
      report.doubt(header.line, `This line was taken as a header. ${advice}`);
    return;
  }
  const [{ from, to }] = bonds;
  const rest = bonds.slice(1);
  const lonely = [from, to].filter((site) => !rest.some((bond) => bond.from === site || bond.to === site));
  const others = sites.names.length - new Set(lonely).size;
  const [left, right] = [sites.numbers[from], sites.numbers[to]];
  const counts = (sitesGiven: number, bondsGiven: number) =>
    bondsGiven === rest.length &&
    sitesGiven >= others &&
    !sites.numbers.some((number, site) => number > sitesGiven && !lonely.includes(site));
  if (rest.length > 0 && (counts(left, right) || counts(right, left))) {
    const advice = `If it does, start it with #. If it is a bond, ${NAME_THEM}.`;
    throw report.fault(rows[0], `This line may count the sites and the bonds below it. ${advice}`);
  }
  // Among dimers, one more is no surprise.
  if (lonely.length === 2 && others < 2 * rest.length) {
    const cause = 'This line was read as a bond, but its sites are in no other.';
    report.doubt(rows[0], `${cause} If it is a header or a count, start it with #.`);
  }
}

/** The lines of an adjacency list, or those that start with the number of the bond, each start with another number. */
function checkShape({ header, rows, bonds, sites, uneven }: Reading, report: Report): void {
  const isIndex = (value = 0) => Number.isInteger(value) && value >= 0;
  const mayBeSites =
    !header &&
    !sites.numbers.some(Number.isNaN) &&
    bonds.every(({ coupling }) => isIndex(coupling)) &&
    new Set(bonds.map(({ from }) => from)).size === bonds.length &&
    new Set(bonds.map(({ coupling }) => coupling)).size > 2;
  const advice = `If it holds sites, as in an adjacency list or after a column of bond numbers, ${NAME_THEM}, or list one bond on each line.`;
  if (mayBeSites)
    report.doubt(rows[0], `The third column was read as J, but has only whole numbers. ${advice}`);
  if (!uneven) return;
  const cause = `This line has ${uneven.width} value(s) after its sites, but line ${rows[0] + 1} has ${uneven.firstWidth}.`;
  if (mayBeSites) throw report.fault(uneven.line, `${cause} The file may be an adjacency list. ${FORM}`);
  report.doubt(uneven.line, `${cause} A J or Δ that is missing was taken as 1.`);
}

function checkRepeats({ rows, bonds, sites: { names } }: Reading, report: Report): void {
  const loop = bonds.findIndex(({ from, to }) => from === to);
  const hint = ' An adjacency matrix or list must be turned into one line for each bond.';
  if (loop >= 0) {
    const cause = `The site ${shown(names[bonds[loop].from])} is bonded to itself.`;
    throw report.fault(
      rows[loop],
      `${cause}${loop === 0 ? ` If this line is a count, start it with #.${hint}` : ''}`,
    );
  }
  const keys = new Float64Array(bonds.length);
  bonds.forEach(({ from, to }, at) => (keys[at] = Math.min(from, to) * names.length + Math.max(from, to)));
  const repeated = new Set(keys.toSorted().filter((key, at, sorted) => key === sorted[at + 1]));
  if (repeated.size === 0) return;
  const seen = new Set<number>();
  const again = keys.findIndex((key) => repeated.has(key) && seen.size === seen.add(key).size);
  const ends = [bonds[again].from, bonds[again].to].map((site) => shown(names[site])).join(' and ');
  throw report.fault(
    rows[again],
    `The bond between ${ends} is given twice, on line ${rows[keys.indexOf(keys[again])] + 1} and on line ` +
      `${rows[again] + 1}. List each bond once, from one end only.${bonds.length <= 4 && again === 1 ? hint : ''}`,
  );
}

/** One name among numbers is a slip, a footer or a keyword. Several may be one of the two sublattices. */
function checkKinds({ header, bonds, sites: { names, numbers, lines } }: Reading, report: Report): void {
  const named = numbers.filter(Number.isNaN).length;
  if (named === 0 || named === names.length) return;
  const areNamesFewer = 2 * named <= names.length;
  const isOdd = (site: number) => Number.isNaN(numbers[site]) === areNamesFewer;
  const odd = numbers.findIndex((_, site) => isOdd(site));
  const cause = `The site ${shown(names[odd])} is a ${areNamesFewer ? 'name among numbers' : 'number among names'}.`;
  const isSlip = bonds.filter(({ from, to }) => isOdd(from) || isOdd(to)).length === 1;
  if (isSlip || (areNamesFewer && isValue(names[odd])))
    throw report.fault(lines[odd], `${cause} Number all sites, or name them all. A comment starts with #.`);
  if (!header && Math.min(named, names.length - named) === 1)
    throw report.fault(lines[odd], `${cause} If that is meant, ${NAME_THEM}.`);
  report.doubt(lines[odd], `${cause} Both kinds were read as sites.`);
}

function checkNames({ sites }: Reading, report: Report): void {
  const { names, numbers, lines } = sites;
  const lowered = new Map<string, number>();
  for (let site = 0; site < names.length; site++) {
    if (!Number.isNaN(numbers[site])) continue;
    const name = names[site];
    // The value may have stuck to the name, as in the line `a,b 0.5`.
    const stem = /^(.+) [+-]?[\d.]+$/.exec(name)?.[1];
    const twin = lowered.get(name.toLowerCase()) ?? (stem === undefined ? undefined : sites.find(stem));
    if (twin !== undefined) {
      const other = `${shown(names[twin])} of line ${lines[twin] + 1}`;
      return report.doubt(lines[site], `The site ${shown(name)} was taken to be another than ${other}.`);
    }
    lowered.set(name.toLowerCase(), site);
  }
}
