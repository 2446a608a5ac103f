import { formatCorrelator } from '@magnon/readers';
import { seededRandom, zScore } from '@magnon/statistics';
import { expect, test } from 'vitest';
import { fitImported, readCorrelator } from '../src/index.js';
import { fileWith } from './support.js';

const HEADER = '0,0.5,1,1.5\n';
const ROWS = '1,0.6,0.4,0.001\n1.1,0.7,0.3,-0.002\n';
const PLAIN = HEADER + ROWS;
const times = [0, 0.5, 1, 1.5];
const rows = [
  [1, 0.6, 0.4, 0.001],
  [1.1, 0.7, 0.3, -0.002],
];
const read = (content, options) => readCorrelator(fileWith(content), options);
const each = (text, change) => text.replace(/.+/g, change);
const european = (separator) => PLAIN.replaceAll(',', separator).replaceAll('.', ',');

test.each([
  ['commas', PLAIN],
  ['UTF-16 and CRLF', Buffer.from(`\ufeff${PLAIN.replaceAll('\n', '\r\n')}`, 'utf16le')],
  ['tabs', PLAIN.replaceAll(',', '\t')],
  ['aligned spaces', each(PLAIN.replaceAll(',', '   '), ' $& ')],
  ['commas and spaces', PLAIN.replaceAll(',', ', ')],
  ['semicolons and decimal commas', `sep=;\n${european(';')}`],
  ['tabs and decimal commas', european('\t')],
  ['spaces and decimal commas', european(' ')],
  ['quoted decimal commas', each(european('","'), '"$&"')],
  [
    'a title, comments and blank rows',
    `Run 7, L = 16, beta = 8\n\n# made by me\n${HEADER},,,\n! so\n${each(ROWS, '$& # bin')}`,
  ],
  ['empty columns', each(PLAIN, ',$&,,')],
  [
    "Fortran's numbers",
    PLAIN.replace('0.001', '1.0D-03').replace('-0.002', '-.2000-002').replace('1.1', '+0.11d1'),
  ],
  ["NumPy's commented header", `# tau 0 0.5 1 1.5\n${ROWS}`],
  ['a named header', `Tau,${PLAIN}`],
  ['named times', `tau=0,τ = 0.5,G(1),t=1.5\n${ROWS}`],
  ["pandas' index", `,${HEADER}${each(ROWS, (row) => `${Number(row.includes('-'))},${row}`)}`],
  ['named rows', `bin,${HEADER}${each(ROWS, 'run a,$&')}`],
  ['two files joined', PLAIN.replace('1.1', `${HEADER}1.1`)],
  ['columns in reverse', each(PLAIN, (row) => row.split(',').reverse().join())],
])('a table with %s', (_, content) => {
  expect(read(content)).toEqual({ times, bins: { rows } });
});

test.each([
  ['tags', each(ROWS.replaceAll(',', ' '), 'G $&'), undefined],
  ['no tags', `Correlator\n${ROWS}`, undefined],
  ['several tags', each(ROWS.replaceAll(',', '\t'), 'plaq 0.5\n2pt.ll\t$&\nother 9 8 7'), '2PT.LL'],
  ['Python lists', each(ROWS.replaceAll(',', ', '), 'G [$&]'), 'G'],
])('lines with %s', (_, content, tag) => {
  expect(read(content, { spacing: 0.5, tag })).toEqual({ times, bins: { rows } });
});

test.each([
  [`${PLAIN}\n1,0.5,0.2\n`, /line 5: The row has 3 values, but the header on line 1 has 4/],
  [`${HEADER}${each(ROWS, '$&,0')}`, /line \d: The row has/],
  [PLAIN.replace('0.7', 'NaN'), /line 3: Column 2 is "NaN", not a finite number/],
  [PLAIN.replace('1.1', '#N/A'), /line 3: Column 1 is "#N\/A"/],
  [PLAIN.replace('0.7', '1e999'), /line 3: Column 2 is "1e999"/],
  [PLAIN.replace('0.7', ''), /line 3: Column 2 is empty/],
  [PLAIN.replace('0.5,1,', '0.5,0.50,'), /line 1: τ = 0.5 is in the header twice/],
  [PLAIN.replace('0.5,1,', '0.5,l,'), /line 1: "l" in the header is not a value of τ/],
  [`0,1,2,wieght\n${ROWS}`, /line 1: .*Did you mean "weight"\?/],
  [`${PLAIN}mean,1,0.6,0.3,0\n`, /line 4: The row "mean" is not a bin/],
  [`${PLAIN}Done.\n`, /line 4: "Done." is not a row of numbers/],
  [ROWS, /line 1: A header must list τ in rising order.*--spacing/],
  ['0 1 2\n1,234.5 800 500\n1,200.1 801 499', /line 2: The row has 2 values/],
  ['0 1 2\n1,234 800 500\n1,200 801 499', /line 2: "1,234" may be a fraction or a number of thousands/],
  ['0 1 2\n1,234 800.5 500\n1,200 801 499', /line 2: "800.5" has another decimal mark than "1,234"/],
  [
    `bin,0,1,2,3\n${[1, 2, 3, 4].map((bin) => `${bin},0.9,0.5,0.3,\n`).join('')}`,
    /A column of values is missing/,
  ],
  [HEADER, /at least 2 bins/],
  ['', /No line has 3 or more numbers/],
])('a wrong table is refused with its line and cause: %#', (content, message) => {
  expect(() => read(content)).toThrow(message);
});

test.each([
  ['a 3 2 1\nb 3 2 1', undefined, /line 2: The file has several tags: a, b. Choose one with --tag/],
  ['pion 3 2 1\nkaon 3 2 1', 'pino', /No line has the tag "pino". Did you mean "pion"\?/],
  ['a 3 2 1\na 3 2', undefined, /line 2: The row has 2 values, but that on line 1 has 3/],
  ['a 3 2 1\n3 2 1', undefined, /line 2: This row has no tag/],
  [PLAIN, undefined, /its own values of τ \(0, 0.5, 1, …\), so leave out --spacing/],
])('wrong lines are refused with their cause: %#', (content, tag, message) => {
  expect(() => read(content, { spacing: 1, tag })).toThrow(message);
});

test('both written forms read back exactly, with weights and energies', () => {
  const correlator = {
    times,
    bins: { rows: [[1 / 3, 1e-300, 0.1, -2], rows[1]], weights: [8, 3] },
    shiftedEnergy: [5.5, 5.25],
  };
  const { table, tagged } = formatCorrelator(correlator, 'two\nlines, 1 2 3');
  expect(read(table)).toEqual(correlator);
  expect(read(tagged, { spacing: 0.5 })).toEqual(correlator);
});

/** Levels at 0.8 and 2.5, with noise that lasts `memory` rows. */
function noisy({ count, period = Infinity, memory = 1, scale = 1 }) {
  const random = seededRandom(1);
  const grid = Array.from({ length: 17 }, (_, index) => index / 2);
  const level = (energy, time) => Math.exp(-energy * time) + Math.exp(-energy * (period - time));
  const noise = grid.map(() => random.normal());
  const kept = 1 - 1 / memory;
  const row = () =>
    grid.map((time, index) => {
      noise[index] = kept * noise[index] + Math.sqrt(1 - kept ** 2) * random.normal();
      return scale * (level(0.8, time) + 0.5 * level(2.5, time) + 0.003 * noise[index]);
    });
  return { times: grid, bins: { rows: Array.from({ length: count }, row) } };
}

function expectGap(gap) {
  expect(Math.abs(zScore(gap, 0.8))).toBeLessThan(4);
  expect(Math.hypot(gap.error, gap.systematic)).toBeLessThan(0.05);
}

test('the gap is right on any scale, and correlated rows widen its error', async () => {
  const { gap, bins, warnings } = await fitImported(noisy({ count: 5000 }));
  expect([bins, warnings]).toEqual([128, []]);
  expectGap(gap);
  for (const scale of [1e-200, -1e200])
    expect((await fitImported(noisy({ count: 5000, scale }))).gap.mean).toBeCloseTo(gap.mean, 6);
  // The variance of a mean grows by 2 × memory − 1.
  const slow = await fitImported(noisy({ count: 5000, memory: 4 }));
  expect(slow.gap.error / gap.error / Math.sqrt(7)).toBeCloseTo(1, 0);
});

test('a periodic correlator needs its period', async () => {
  const thermal = noisy({ count: 200, period: 8 });
  await expect(fitImported(thermal)).rejects.toThrow(/rises again after τ = 4\. .*--beta/);
  expectGap((await fitImported({ ...thermal, period: 8 })).gap);
});

test('copied rows are pointed out', async () => {
  const { times: grid, bins } = noisy({ count: 60 });
  const { warnings } = await fitImported({ times: grid, bins: { rows: [...bins.rows, ...bins.rows] } });
  expect(warnings).toContainEqual(expect.stringContaining('60 of 120 rows repeat another'));
});
