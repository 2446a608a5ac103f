import { covariance, means } from '@magnon/statistics';
import { expect, test } from 'vitest';
import { readCorrelator } from '../src/index.js';
import { fileWith } from './support.js';
import { synthetic, textOf, transposed } from './synthetic.js';

const plain = synthetic({ count: 24, length: 8 });
const { times } = plain;
const { rows } = plain.bins;
const other = synthetic({ count: 24, length: 8, gap: 0.9, seed: 2 }).bins.rows;
const byTime = transposed(rows).map((values, at) => [times[at], ...values]);
const column = (values) => values.map((value) => [value]);
const SPACED = { spacing: 0.5 };

/** `times` is given as the lines of its file. */
const read = (lines, { separator, name, ...options } = {}) =>
  readCorrelator(fileWith(textOf(lines, separator), name), {
    ...options,
    times: options.times && fileWith(textOf(options.times)),
  });

test.each([
  ['from 1', (bin) => bin + 1],
  ['from 0', (bin) => bin],
  ['that skips', (bin) => bin + (bin > 9 ? 4 : 1)],
  ['in uneven steps', (bin) => 100_000 + bin ** 2],
  ['that starts again', (bin) => (bin % 12) + 1],
  ['that falls', (bin) => 24 - bin],
  ['in no order', (bin) => (bin * bin * 7 + bin * 6) % 97],
  ['written as real numbers', (bin) => (bin + 1).toExponential(6)],
  ['of Monte Carlo time', (bin) => 0.25 * (bin + 1)],
  ['with a colon', (bin) => `${bin + 1}:`],
  ['inside a name', (bin) => `cfg_${bin}`],
  ['after a word', (bin) => `bin ${bin}`],
  ['before a tag', (bin) => `${bin} G`],
  ['after a constant', (bin) => `16 ${bin}`],
])('a counter %s is not G', (_, label) => {
  const numbered = rows.map((row, bin) => [label(bin), ...row]);
  expect(read(numbered, SPACED)).toEqual(plain);
  expect(read([['bin', ...times], ...numbered])).toEqual(plain);
});

test('a counter may stand last, and whole or constant values of G are no counter', () => {
  expect(
    read(
      rows.map((row, bin) => [...row, bin + 1]),
      SPACED,
    ),
  ).toEqual(plain);
  for (const change of [
    (value, _, row) => value / row[0],
    (value) => Math.round(value * 1e4),
    (value) => Number((value * 2e5).toPrecision(6)),
    (value) => Number(value.toFixed(2)),
  ]) {
    const changed = rows.map((row) => row.map(change));
    expect(read(changed, SPACED).bins.rows).toEqual(changed);
    expect(read([times, ...changed]).bins.rows).toEqual(changed);
  }
});

const blocks = rows.flatMap((row, bin) => column([bin + 1, ...row]));
const pairs = (row) => row.map((value, at) => [times[at], value]);
const triples = rows.flatMap((row, bin) => pairs(row).map((pair) => [bin, ...pair]));

test.each([
  ['transposed', byTime, {}],
  ['transposed, with a spacing that agrees', byTime, SPACED],
  ['transposed, under names', [['tau', ...rows.map((_, bin) => `bin${bin}`)], ...byTime], { separator: ',' }],
  ['transposed, under numbers', [['tau', ...rows.keys()], ...byTime], { separator: ',' }],
  ['transposed, with indices for times', byTime.map((row, at) => row.with(0, at)), SPACED],
  ['transposed, with the times last', byTime.map(([time, ...row]) => [...row, time]), {}],
  ['a table with full-width digits', [['０', ...times.slice(1)], ...rows], {}],
  ['transposed, without times', transposed(rows), SPACED],
  ['numbered blocks', blocks, { times: column(times) }],
  ['numbered blocks and a spacing', blocks, SPACED],
  ['blocks without numbers', column(rows.flat()), { times: [times] }],
  ['blocks of pairs', rows.flatMap((row, bin) => [[bin + 1], ...pairs(row)]), {}],
  ['pairs alone', rows.flatMap(pairs), {}],
  ['lines of bin, τ and G', [['bin', 'tau', 'G'], ...triples], { separator: ',' }],
  ['lines of τ, bin and G', triples.map(([bin, time, value]) => [time, bin, value]), {}],
  ['rows and numbered times', rows, { times: [['# step tau'], ...times.entries()] }],
  ['a table and a spacing that agrees', [times, ...rows], SPACED],
])('the bins are found in a file that is %s', (_, lines, options) => {
  expect(read(lines, options)).toEqual(plain);
});

test('a column of numbers with decimal commas is one column', () => {
  const european = (lines) => lines.map(([value]) => [String(value).replace('.', ',')]);
  expect(read(european(blocks), { times: european(column(times)) })).toEqual(plain);
});

const centre = means(plain.bins);
const errors = covariance(plain.bins).map((row, at) => Math.sqrt(row[at]));
const summary = transposed([times, centre, errors]);

test.each([
  ['no header', summary, {}],
  ['a comment', [['# tau mean error'], ...summary], SPACED],
  ['any header', [['x', 'y', 'z'], ...summary], { separator: ',' }],
  ['the errors first', transposed([times, errors, centre]), {}],
  ['an index', summary.map((row, at) => [at + 1, ...row]), {}],
  [
    'named columns among others',
    [['G', 'dG', 'tau', 'n'], ...transposed([centre, errors, times, times.map(() => 24)])],
    {},
  ],
  ['signs between them', summary.map((row) => row.toSpliced(2, 0, '+/-')), {}],
  ['the times last', transposed([centre, errors, times]), {}],
  ['remarks', summary.map((row) => [...row, 'checked']), {}],
  ['no times', transposed([centre, errors]), SPACED],
  ['one row of each', [times, centre, errors], {}],
])('means and errors with %s become bins that have them', (_, lines, options) => {
  const found = read(lines, options);
  expect(found).toMatchObject({ times, isMeans: true });
  const [foundMeans, foundCovariance] = [means(found.bins), covariance(found.bins)];
  times.forEach((_, at) => {
    expect(foundMeans[at]).toBeCloseTo(centre[at], 12);
    foundCovariance[at].forEach((value, column) =>
      expect(value / errors[at] ** 2).toBeCloseTo(Number(column === at), 9),
    );
  });
});

const tagged = (first, second, others = other) =>
  rows.flatMap((row, bin) => [
    [first, ...row],
    [second, ...others[bin]],
  ]);

test.each([
  ['pi', 'pi+1'],
  ['0', '1'],
  ['3.14', '2.36'],
  ['run1', 'run2'],
])('the correlators %s and %s are never mixed', (first, second) => {
  const lines = tagged(first, second);
  for (const [file, options] of [
    [[['k', ...times], ...lines], {}],
    [lines, SPACED],
  ]) {
    expect(() => read(file, options)).toThrow(`several tags: ${first}, ${second}. Choose one with --tag`);
    expect(read(file, { ...options, tag: first })).toEqual(plain);
    expect(read(file, { ...options, tag: second }).bins.rows).toEqual(other);
  }
});

test('a misspelt tag does not lose its row in silence', () => {
  const lines = tagged('pi', 'pi+1').with(4, ['pj', ...rows[2]]);
  expect(() => read([times, ...lines.with(4, ['Pi.', ...rows[2]])], { tag: 'pi' })).toThrow(
    'Spell it one way',
  );
  for (const found of [read([times, ...lines], { tag: 'pi' }), read(lines, { ...SPACED, tag: 'pi' })])
    expect(found.warnings).toEqual([expect.stringContaining('tagged pj were left out')]);
});

test('labelled rows that agree are pooled, with a warning unless the labels name runs', () => {
  const same = synthetic({ count: 24, length: 8, seed: 3 }).bins.rows;
  const pooled = (first, second) => read([times, ...tagged(first, second, same)]);
  expect(pooled('chain1', 'chain2').bins.rows).toHaveLength(48);
  expect(pooled('chain1', 'chain2').warnings).toBeUndefined();
  expect(pooled('x', 'y').warnings).toEqual([expect.stringContaining('choose one with --tag')]);
});

test.each([
  [blocks.toSpliced(20, 1), { times: column(times) }, /line 28: A bin's number is due here, after 8 values/],
  [blocks.slice(0, -2), SPACED, /line 208: The row has 6 values, but that on line 1 has 8/],
  [blocks, { times: column([...times, 4]) }, /Each bin has 8 values, but the file of --times has 9/],
  [blocks, {}, /no values of τ.*--times/],
  [column(rows.flat()), { times: column(times.slice(0, 4)) }, /do not repeat their pattern every 4 lines/],
  [rows, { times: column(times.toReversed()) }, /The times must rise from 0 or more, but 3 follows 3.5/],
  [rows, { ...SPACED, times: [times] }, /--spacing or --times, not both/],
  [
    [['O', ...times.slice(1)], ...rows],
    {},
    /line 2: The row has 8 values, but the header on line 1, after "O", has 7/,
  ],
  [summary.with(0, summary[0].with(0, 'O')), {}, /line 1: This is neither a title nor a whole row/],
  [triples.slice(1), {}, /every bin needs every time/],
  [summary, { spacing: 0.25 }, /its own values of τ .* leave out --spacing/],
  [summary.map((row) => [...row, ...row.slice(1)]), SPACED, /neither bins nor a mean and its error/],
  [transposed([times, centre]), {}, /one value, and no error/],
  [[['tau', 'mean', 'variance'], ...summary], {}, /holds variances/],
  [byTime.with(3, byTime[3].slice(0, -1)), {}, /line 4: The row has 24 values, but that on line 1 has 25/],
  [[times, ...rows], { tag: 'pi' }, /The rows have no tags/],
])('a file that cannot be read is refused with its cause: %#', (lines, options, message) => {
  expect(() => read(lines, options)).toThrow(message);
});

test.each([
  ['# jackknife samples', 'file', { place: 'line 1', kind: 'jackknife' }],
  ['Leave-one-out means', 'file', { place: 'line 1', kind: 'jackknife' }],
  ['% Nboot = 24', 'file', { place: 'line 1', kind: 'bootstrap' }],
  ['# resampled', 'file', { place: 'line 1' }],
  ['# L = 8', 'corr_jk.dat', { place: "the file's name", kind: 'jackknife' }],
  ['# raw bins, not jackknife samples', 'file', undefined],
  ['# bins for a bootstrap', 'file', undefined],
  ['# jackknife: no', 'file', undefined],
  ['# by Jack Smith, after a reboot', 'file', undefined],
])('"%s" in %s says whether the rows are resamples', (remark, name, announced) => {
  expect(read([[remark], times, ...rows], { name }).announced).toEqual(announced);
});

test.each([',', ';', '|', ',,', ',checked', ';done'])(
  'a row that ends in "%s" keeps its last number',
  (end) => {
    const ended = (lines) => lines.map((line) => [...line.slice(0, -1), `${line.at(-1)}${end}`]);
    expect(read(ended(byTime), { separator: ' ' })).toEqual(plain);
    const table = () => read(ended([times, ...rows]), { separator: ' ' });
    if (/\w/.test(end)) expect(table).toThrow(/in the header is neither a value of τ nor a known column/);
    else expect(table()).toEqual(plain);
  },
);
