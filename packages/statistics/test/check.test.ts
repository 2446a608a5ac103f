import { expect, test } from 'vitest';
import { checkColumn, seededRandom } from '../src/index.js';
import { autoregressive, repeat } from './data.js';

const kinds = (series) => checkColumn(series, 0).map(({ kind }) => kind);

test.each([
  { chains: 1, rows: 64 },
  { chains: 2, rows: 128, rowLength: 10, time: 2 },
  { chains: 8, rows: 32, rowLength: 10, time: 2 },
  { chains: 63, rows: 8, time: 20 },
  { chains: 256, rows: 4, time: 20 },
])('at most one false alarm in 300 sound runs of %j', (shape) => {
  const random = seededRandom(1);
  expect(repeat(300, () => kinds(autoregressive(random, shape))).flat().length).toBeLessThanOrEqual(1);
});

test.each([1, 4, 16])(
  'always catches bins of 2τ in %d chains, whose error is a quarter too small',
  (chains) => {
    const random = seededRandom(2);
    const shape = { chains, rows: 256 / chains, rowLength: 4, time: 8 };
    for (let run = 0; run < 50; run++) expect(kinds(autoregressive(random, shape))).toContain('short-bins');
  },
);

test('catches chains that are stuck in different places', () => {
  const random = seededRandom(3);
  expect(kinds([0, 3].map((level) => ({ rows: repeat(128, () => [level + random.normal()]) })))).toContain(
    'short-bins',
  );
});

test('catches a start out of equilibrium', () => {
  const series = autoregressive(seededRandom(4), { chains: 1000, rows: 20, time: 3, offset: 1 });
  expect(kinds(series)).toEqual(['drift']);
});

test.each([0, 1, 2, 31])('%d bins are too few', (rows) => {
  expect(kinds(autoregressive(seededRandom(5), { chains: 1, rows }))).toEqual(['few-bins']);
});

test('a quantity seen never, seldom, or mostly in one bin is rare; one seen often is not', () => {
  const random = seededRandom(6);
  const column = (value) => [{ rows: repeat(1024, (i) => [value(i)]) }];
  expect(
    checkColumn(
      column(() => 0),
      0,
    ),
  ).toEqual([{ kind: 'rare', message: expect.stringMatching(/^zero in all 64 bins/) }]);
  expect(kinds(column((i) => (i % 200 === 7 ? 1 : 0)))).toEqual(['rare']);
  expect(kinds(column((i) => (i % 200 === 7 ? 0 : 0.25)))).toEqual(['rare']);
  expect(kinds(column((i) => (i === 700 ? 200 : random.normal())))).toEqual(['rare']);
  expect(kinds(column(() => (random.uniform() < 0.1 ? 1 : 0)))).toEqual([]);
});

test('a bin that is not finite is refused rather than passed as sound', () => {
  expect(() => checkColumn([{ rows: repeat(64, (i) => [i === 9 ? NaN : i % 5]) }], 0)).toThrow(/not finite/);
});
