import { numberIn } from '../correlator/cells.js';
import { isValue, unquoted } from './cells.js';
import { rolesOf, type Role } from './columns.js';
import { FORM, shown, type Report } from './report.js';

/** What a line says of its bond beside the sites. */
export interface BondValues {
  coupling?: number;
  delta?: number;
}

const NAMES = { coupling: 'J', delta: 'Δ' };
const ENTRY =
  /\s*(?:'([^']*)'|"([^"]*)")\s*:\s*('[^']*'|"[^"]*"|(?:\([^()]*\)|\[[^[\]]*\]|[^,{}])+?)\s*(?:,|$)/gy;
/** NumPy 2 prints its numbers as `np.float64(1.5)`. */
const WRAPPED = /^(?:np|numpy)\.\w+\((.*)\)$/;

/** Gives a function that adds one cell of a line to the values of its bond. */
export function valueReader(report: Report) {
  const ignored = new Set<string>();
  const roles = new Map<string, Role>();
  const firstWith: { point?: number; comma?: number } = {};

  /** Beside a decimal point, the comma of `1,250` may as well set off thousands. */
  function checkMark(text: string, line: number): void {
    if (text.includes('.')) firstWith.point ??= line;
    else if (text.includes(',')) firstWith.comma ??= line;
    const { point, comma } = firstWith;
    if (point !== undefined && comma !== undefined)
      throw report.fault(
        line,
        `Line ${point + 1} has a decimal point, and line ${comma + 1} a comma in a number. Use one mark.`,
      );
  }

  function readField(values: BondValues, role: Role, name: string, text: string, line: number): void {
    if (role === 'coupling' || role === 'delta') {
      const number = numberIn(text);
      if (!Number.isFinite(number)) {
        const cause = text === '' ? 'is empty' : `is ${shown(text)}, which is not a finite number`;
        throw report.fault(line, `${NAMES[role]} ${cause}. ${FORM} A name with spaces needs quotes.`);
      }
      if (values[role] !== undefined) throw report.fault(line, `${NAMES[role]} is given twice.`);
      checkMark(text, line);
      values[role] = number;
    } else if (role === 'unknown' && isValue(text)) {
      const advice = 'Name it J or delta, or remove it. Δ is the ratio J_z/J_xy.';
      throw report.fault(
        line,
        `The column ${shown(name)} holds a number, but its meaning is unknown. ${advice}`,
      );
    } else if (role === 'unknown' && /[,;|]/.test(name) && text.split(/[,;|]/).some(isValue)) {
      throw report.fault(
        line,
        `The column ${shown(name)} holds ${shown(text)}, and so seems to be several. Use one separator throughout.`,
      );
    } else if (role !== 'index' && text !== '' && !ignored.has(name)) {
      ignored.add(name);
      report.doubt(line, `The column ${shown(name)} is ignored.`);
    }
  }

  /** networkx writes the data of an edge as Python does, as in `{'weight': 1.5}`. */
  function readData(values: BondValues, text: string, line: number): void {
    const inner = text.slice(1, -1).trim();
    const entries = [...inner.matchAll(ENTRY)];
    if (!text.endsWith('}') || entries.reduce((length, [entry]) => length + entry.length, 0) !== inner.length)
      throw report.fault(line, `${shown(text)} is not the data of an edge, such as {'weight': 1.5}.`);
    for (const [, single, double, value] of entries) {
      const key = single ?? double;
      const role = roles.get(key) ?? rolesOf([key])[0];
      roles.set(key, role);
      readField(values, role, key, unquoted(value).replace(WRAPPED, '$1'), line);
    }
  }

  return (values: BondValues, role: Role, name: string, cell: string, line: number): void => {
    const text = unquoted(cell);
    if (text.startsWith('{')) readData(values, text, line);
    else readField(values, role, name, text, line);
  };
}
