import { buildTables } from '@magnon/engine';
import { defineModel, graphCell } from '@magnon/lattice';
import { expect, test } from 'vitest';
import { bondRecords } from '../src/bonds.js';
import { findPatterns } from '../src/patterns.js';

const recordsOf = (model) =>
  bondRecords(buildTables({ kind: 'thermal', model, beta: 1, measure: 'winding' }).bonds).records;

test.each([
  { lattice: 'square', size: [50, 46] },
  { lattice: 'square', size: 30, spin: 1, delta: 0.5 },
  { lattice: 'bilayer', size: 22, g: -2 },
  { lattice: 'cubic', size: 10, boundary: 'open' },
])('patterns and shifts add up to the records of %j', (options) => {
  const records = recordsOf(defineModel(options));
  const { patterns, shifts } = findPatterns(records);
  const rebuilt = records.map((_, at) => {
    const shift = shifts.subarray(4 * (at >> 8));
    return patterns[256 * (shift[3] & 0xff) + (at & 0xff)] + shift[at % 4];
  });
  expect(rebuilt.findIndex((word, at) => word !== records[at])).toBe(-1);
});

test('an irregular graph has no patterns', () => {
  const sites = 20_000;
  const parentOf = (site) => Math.floor(site * ((site * Math.SQRT2) % 1));
  const bonds = Array.from({ length: sites - 1 }, (_, at) => ({
    from: parentOf(at + 1),
    to: at + 1,
    coupling: 1,
  }));
  expect(findPatterns(recordsOf(defineModel({ lattice: graphCell('tree', sites, bonds) })))).toBeUndefined();
});
