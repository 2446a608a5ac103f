import { graphCell, type UnitCell } from '@magnon/lattice';
import { numberIn, splitComment } from '../correlator/cells.js';
import { errorAt } from '../file.js';

/** A graph from lines `i j [J [Δ]]`, with sites that are numbered from 0. */
export function readEdgeList(path: string, name: string, text: string, _warn: unknown): UnitCell {
  const bonds = text.split('\n').flatMap((line, index) => {
    const row = splitComment(line).text.trim();
    if (row === '' || row.startsWith('from')) return [];
    const numbers = row.split(/\s+/).map(numberIn);
    if (numbers.length < 2 || numbers.length > 4 || numbers.some(Number.isNaN))
      throw errorAt(path, index + 1, 'A bond is written as i j [J [Δ]].');
    const [from, to, coupling = 1, delta] = numbers;
    return { from, to, coupling, delta };
  });
  return graphCell(name, 1 + bonds.reduce((last, { from, to }) => Math.max(last, from, to), 0), bonds);
}
