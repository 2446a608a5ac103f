// A file in each layout of docs/formats.md. `flags` are what it needs beside, and `isAsked` is set if its kind is in doubt.
import { covariance, means, seededRandom } from '@magnon/statistics';
import { textOf, transposed } from '../../packages/campaign/test/synthetic.js';

/** Bins of one level, with a noise of 0.2%. */
export function decaying(gap, step = 0.25, period = Infinity) {
  const random = seededRandom(1);
  const times = Array.from({ length: 9 }, (_, at) => at * step);
  const valueAt = (time) =>
    0.7 * (Math.exp(-gap * time) + Math.exp(-gap * (period - time))) * (1 + 0.002 * random.normal());
  return { times, rows: Array.from({ length: 24 }, () => times.map(valueAt)) };
}

export const listOf = ({ times, rows }) =>
  rows.flatMap((row, bin) => row.map((value, at) => [bin + 1, times[at], value]));

const { times, rows } = decaying(0.35);
const thermal = decaying(0.35, 1, 8);
const list = listOf({ times, rows });
const column = (values) => textOf(values.map((value) => [value]));
const summary = [times, means({ rows }), covariance({ rows }).map((row, at) => Math.sqrt(row[at]))];
const tagged = (tag, bins) => textOf(bins.map((row) => [tag, ...row]));
const utf16 = (text) => Buffer.from(`\ufeff${text.replaceAll('\n', '\r\n')}`, 'utf16le');
const spaced = { flags: { spacing: '0.25' } };
const filesOf = (entries) => entries.map(([name, content, more]) => ({ name, content, ...more }));

export const CORRELATORS = filesOf([
  ['table.csv', textOf([times, ...rows], ',')],
  ['european.csv', utf16(textOf([times, ...rows], ';').replaceAll('.', ','))],
  [
    'labelled.txt',
    textOf(
      [['# bin', ...times.map((time) => `tau=${time}`)], ...rows.map((row, bin) => [bin, ...row])],
      '\t',
    ),
  ],
  [
    'thermal.csv',
    textOf(
      [[...thermal.times, 'weight', 'period'], ...thermal.rows.map((row, bin) => [...row, 100 + bin, 8])],
      ',',
    ),
  ],
  ['tagged.txt', tagged('G', rows), spaced],
  ['untagged.txt', textOf(rows), spaced],
  [
    'tags.txt',
    tagged('uniform', decaying(2).rows) + tagged('staggered', rows),
    { flags: { spacing: '0.25', tag: 'staggered' }, isAsked: true },
  ],
  ['transposed.dat', textOf(transposed([times, ...rows]))],
  ['transposed-bare.dat', textOf(transposed(rows)), spaced],
  ['blocks.dat', column(rows.flatMap((row, bin) => [bin + 1, ...row])), spaced],
  ['pairs.dat', textOf(rows.flatMap((row, bin) => [[bin + 1], ...transposed([times, row])]))],
  ['values.dat', column(rows.flat()), { times: column(times), isAsked: true }],
  ['list.csv', textOf([['bin', 'tau', 'G'], ...list], ',')],
  ['list-by-time.dat', textOf(list.map(([bin, time, value]) => [time, bin, value]))],
  ['means.dat', textOf(transposed(summary))],
  ['means-bare.dat', textOf(transposed(summary.slice(1))), spaced],
  [
    'means-named.csv',
    textOf([['tau', 'mean', 'error', 'n'], ...transposed(summary).map((row) => [...row, 24])], ','),
  ],
  [
    'means-in-rows.csv',
    textOf(
      ['tau', 'mean', 'error'].map((label, at) => [label, ...summary[at]]),
      ',',
    ),
  ],
]);

const RING = [
  [0, 1, 1.5],
  [1, 2, 1],
  [2, 3, 0.5],
  [3, 0, 1],
];
const ring = (lineOf, separator) => textOf(RING.map(lineOf), separator);
const weighted = ring((bond) => bond);

export const LATTICES = filesOf([
  [
    'inline.toml',
    'vectors = [[2]]\nsites = [[0], [1]]\nspins = [1/2, 1]\nbonds = [{ from = 0, to = 1, delta = 0.5 }, { from = 1, to = 0, offset = [1] }]\n',
    { size: '2' },
  ],
  [
    'tables.txt',
    utf16(
      'parameters = { J2 = 0.3 }\nvectors = [[1]]\n[[bonds]]\nfrom = 0\nto = 0\noffset = [1]\ncoupling = "J2"\n',
    ),
    { size: '4' },
  ],
  ['pairs.txt', ring(([from, to]) => [from + 1, to + 1])],
  ['edges', weighted],
  ['chain', weighted, { path: './chain' }],
  ['falling.txt', '0 3 0.5\n1 2 0.5\n2 0 0.5\n3 1 0.5\n', { isAsked: true }],
  ['delta.txt', utf16(`% i j J Δ\n${ring((bond) => [...bond, 0.8], '\t')}`)],
  [
    'names.csv',
    `J;from;to\n${ring(([from, to, coupling]) => [`${coupling}`.replace('.', ','), `Cu ${from}`, `Cu ${to}`], ';')}`,
  ],
  ['tuples.txt', ring(([from, to, coupling]) => [`(0, ${from})`, `(0, ${to})`, coupling])],
  ['networkx.edgelist', ring(([from, to, coupling]) => [from, to, `{'weight': ${coupling}, 'delta': 0.5}`])],
  ['pandas.csv', `,source,target,weight\n${ring((bond, at) => [at, ...bond], ',')}`],
]);
