import { defineModel, graphCell } from '@magnon/lattice';
import { expect, test, vi } from 'vitest';
import { stringify } from '../src/storage/graphs.js';

const bonds = [
  { from: 2, to: 0, coupling: -1 / 3 },
  { from: 1, to: 2, coupling: 1e-7, delta: -0.5 },
];

test.each([
  defineModel({ lattice: graphCell('named', ['α', 'b\n', 'c'], bonds), spin: 1.5 }),
  defineModel({ lattice: graphCell('numbered', 4, bonds.slice(0, 1)) }),
])('the graph $cell.name comes back from its block in another process, as one object', async (model) => {
  const blocks = [];
  const text = stringify([{ model }, { model }], ({ bytes }) => blocks.push(bytes));
  vi.resetModules();
  const other = await import('../src/storage/graphs.js');
  const [first, second] = other.parserWith(blocks)(text);
  expect(first.model).not.toBe(model);
  expect(first.model).toEqual(model);
  expect(second.model).toBe(first.model);
  expect(other.stringify([first, second])).toBe(text);
});
