import fc from 'fast-check';
import { expect, test } from 'vitest';
import { estimateMean, independentBins, means, seededRandom, zScore } from '../src/index.js';
import { autoregressive, expectStandardNormal, repeat } from './data.js';

test('keeps every measurement, in as few bins as the minimum and the chains allow', () => {
  const row = fc.tuple(fc.integer({ min: -9, max: 9 }), fc.integer({ min: 1, max: 1000 }));
  const chains = fc.array(fc.array(row, { maxLength: 40, size: 'max' }), { maxLength: 12 });
  const toSample = (rows) => ({ rows: rows.map(([x]) => [x]), weights: rows.map(([, weight]) => weight) });
  const total = ({ weights }) => weights.reduce((a, b) => a + b, 0);
  const property = fc.property(chains, fc.integer({ min: 1, max: 70 }), (lists, minimum) => {
    const all = toSample(lists.flat());
    const bins = independentBins(lists.map(toSample), { minimum });
    const used = lists.filter((rows) => rows.length > 0).length;
    expect(bins.rows.length).toBe(Math.min(all.rows.length, Math.max(minimum, used)));
    expect(total(bins)).toBe(total(all));
    if (used > 0) expect(means(bins)[0]).toBeCloseTo(means(all)[0], 12);
  });
  fc.assert(property, { seed: 1, numRuns: 300 });
});

test('bins are consecutive, within one chain, and balanced by weight', () => {
  const series = [{ rows: [[1], [2], [3], [4], [5]], weights: [4, 1, 1, 1, 1] }, { rows: [[7], [9]] }];
  expect(independentBins(series, { minimum: 3 })).toEqual({ rows: [[1], [3.5], [8]], weights: [4, 4, 2] });
});

test.each([
  { chains: 1, rows: 256, rowLength: 16, time: 2 },
  { chains: 3, rows: 100, rowLength: 16, time: 2 },
  { chains: 100, rows: 8, time: 50 },
])('error bars are calibrated for %j', (shape) => {
  const random = seededRandom(1);
  expectStandardNormal(
    repeat(400, () => zScore(estimateMean(independentBins(autoregressive(random, shape)), 0), 0)),
  );
});
