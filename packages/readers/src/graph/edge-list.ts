import { graphCell, MAX_GRAPH_BONDS, type UnitCell } from '@magnon/lattice';
import { cellsOf, unquoted } from './cells.js';
import { endsOf } from './columns.js';
import { checkReading, type Reading } from './doubts.js';
import { layoutOf, type Layout } from './layout.js';
import { tooLong } from './limit.js';
import { FORM, reportOn, type Report } from './report.js';
import { Sites } from './sites.js';
import { valueReader, type BondValues } from './values.js';

/** A graph from lines `i j [J [Δ]]`. docs/formats.md lists the forms that they may take. */
export function readEdgeList(
  path: string,
  name: string,
  text: string,
  warn: (warning: string) => void,
): UnitCell {
  const report = reportOn(path, warn);
  const lines = text.split('\n');
  const layout = layoutOf(lines, report);
  if (layout.rows.length > MAX_GRAPH_BONDS) throw tooLong(path);
  const reading = readRows(lines, layout, report);
  checkReading(reading, report);
  const { bonds } = reading;
  if (bonds.every(({ coupling }) => coupling === 0)) throw report.fault(undefined, 'Every coupling is 0.');
  const { places, labels } = reading.sites.arrange();
  for (const bond of bonds) [bond.from, bond.to] = [places[bond.from], places[bond.to]];
  return graphCell(name, labels ?? places.length, bonds);
}

function readRows(lines: readonly string[], layout: Layout, report: Report) {
  const { rows, separator, roles, header } = layout;
  const sites = new Sites(separator, report);
  const readValue = valueReader(report);
  const names = roles.map((_, at) => unquoted(header?.names[at] ?? '') || String(at + 1));
  const ends = endsOf(roles, names);
  const fewest = Math.max(...ends) + 1;
  let firstWidth: number | undefined;
  let uneven: Reading['uneven'];
  let hasValues = false;

  const bonds = rows.map((line) => {
    const cells = cellsOf(lines[line], separator);
    if (cells.length < fewest) throw report.fault(line, `${tooFew(cells, line === rows[0])} ${FORM}`);
    if (cells.length > roles.length) throw report.fault(line, `${tooMany(cells, layout)} ${FORM}`);
    const [from, to] = [sites.add(cells[ends[0]], line), sites.add(cells[ends[1]], line)];
    const values: BondValues = {};
    for (let at = 0; at < cells.length; at++)
      if (roles[at] !== 'site') readValue(values, roles[at], names[at], cells[at], line);
    const { coupling, delta } = values;
    const width = Number(coupling !== undefined) + Number(delta !== undefined);
    firstWidth ??= width;
    if (width !== firstWidth) uneven ??= { line, width, firstWidth };
    hasValues ||= width > 0;
    return { from, to, coupling: coupling ?? 1, delta };
  });
  const promised = roles.filter((role) => role === 'coupling' || role === 'delta').length;
  if (header && !header.isComment && !uneven && (firstWidth ?? 0) < promised)
    report.doubt(header.line, 'The header names a column that no line fills. Its values were taken as 1.');
  return { ...layout, bonds, sites, uneven, hasValues };
}

const tooFew = (cells: readonly string[], isFirst: boolean): string =>
  `This line has ${cells.length} column(s), too few for a bond. ` +
  (isFirst
    ? 'If it is a title or a count of the sites, start it with #.'
    : 'An adjacency list cannot be read.');

const tooMany = (cells: readonly string[], { header, roles }: Layout): string =>
  header
    ? `This line has ${cells.length} columns, but the header on line ${header.line + 1} names ${roles.length}.`
    : `This line has ${cells.length} columns. An adjacency matrix or list cannot be read, and a title starts with #.`;
