import { InputError } from '@magnon/lattice';
import type { UserFile } from '../file.js';
import { readText } from '../text/decode.js';
import { cellsOf, isSite, isValue, remarkIn, separatorOf } from './cells.js';
import { MAX_GRAPH_BYTES } from './limit.js';

/** Whether a file's last line has the form of a bond. That tells a faulty edge list from a table of measurements. */
export function endsWithBond(file: UserFile): boolean {
  let lines;
  try {
    lines = readText(file, MAX_GRAPH_BYTES).split('\n');
  } catch (error) {
    if (error instanceof InputError) return false;
    throw error;
  }
  const last = lines.findLast((line) => remarkIn(line) === undefined) ?? '';
  const separator = separatorOf([last]);
  const [from = '', to = '', ...rest] = cellsOf(last, separator);
  const areSites = isSite(from, separator) && isSite(to, separator) && isValue(from) === isValue(to);
  return areSites && rest.length <= 2 && rest.every(isValue);
}
