import { prepareSuite } from '@magnon/definition';
import { expect, test } from 'vitest';
import { shareBudget } from '../../../src/commands/reproduce/budget.js';
import { judge } from '../../../src/commands/reproduce/compare.js';
import { reproduce } from '../../../src/commands/reproduce/definition.js';
import { experiments } from '../../../src/commands/reproduce/experiments.js';
import { selectRows } from '../../../src/commands/reproduce/rows.js';

test('every row has an experiment, every experiment a row, and all make valid tasks', async () => {
  const { tasks } = await prepareSuite(reproduce, { time: '2m' });
  expect(new Set(selectRows().map(({ experiment }) => experiment))).toEqual(
    new Set(experiments.map(({ name }) => name)),
  );
  expect(tasks).toHaveLength(experiments.length);
});

test("the search for g_c is not told the paper's value, and its row can fail", async () => {
  const [row] = selectRows(['thermo-coupling']);
  const { tasks } = await prepareSuite(reproduce, { only: row.name, time: '1m' });
  expect(tasks).toMatchObject([{ parameters: { lattice: 'bilayer', g: 1, findG: true } }]);
  const verdictOf = (mean) => judge(row, row.read({ criticalCoupling: { mean, error: 0.004 } })).verdict;
  expect([2.5, 2.52, 2.54].map(verdictOf)).toEqual(['disagrees', 'agrees', 'disagrees']);
});

test('the crossings start from a wide bracket, and their row can fail', async () => {
  const [row] = selectRows(['critical']);
  const { tasks } = await prepareSuite(reproduce, { only: row.name, time: '1m' });
  expect(tasks).toMatchObject([{ command: 'critical', parameters: { lattice: 'bilayer', between: [1, 5] } }]);
  const verdictOf = (critical) => judge(row, row.read({ critical })).verdict;
  const found = [{ mean: 2.52, error: 0.004 }, { mean: 2.54, error: 0.004 }, undefined];
  expect(found.map(verdictOf)).toEqual(['agrees', 'disagrees', 'unresolved']);
});

test('a job that was begun without the crossings keeps its shares, and one begun with them keeps those', async () => {
  const namesOf = async (only, begun = []) => {
    const hasBegun = async ({ name }) => begun.includes(name);
    const { tasks } = await prepareSuite(reproduce, { only, time: '2m' }, { hasBegun });
    return tasks.map(({ name }) => name);
  };
  const [without, current] = [await namesOf('square'), await namesOf('square,critical')];
  expect(current).toHaveLength(without.length + 1);
  expect(await namesOf('square,critical', without.slice(1, 2))).toEqual(without);
  expect(await namesOf('square,critical', current)).toEqual(current);
});

test("neither of the bilayer's rows by gaps can agree with the other's value", () => {
  const pair = selectRows(['bilayer-gap']);
  for (const [row, { paper }] of [pair, pair.toReversed()]) {
    const value = { mean: paper.mean, error: row.precision * row.paper.mean };
    expect(judge(row, { value }).verdict).toBe('disagrees');
  }
});

test.each([1, 10, 120, 3600])('a budget of %s s is used, and not exceeded', (seconds) => {
  const shares = [...shareBudget(experiments, seconds).values()];
  const total = shares.reduce((sum, share) => sum + share, 0);
  expect(total).toBeLessThan(seconds);
  expect(total).toBeGreaterThan(0.79 * seconds);
  expect(Math.min(...shares)).toBeGreaterThan(0);
});

test.each([
  [{ value: { mean: 2.01, error: 0.003, systematic: 0.004 } }, 'agrees'],
  [{ value: { mean: 2.01, error: 0.003 } }, 'disagrees'],
  [{ value: { mean: 2.01, error: 0.003, systematic: 0.1 } }, 'unresolved'],
  [{ value: { mean: 3, error: 0.1 } }, 'disagrees'],
  [{ value: { mean: 2, error: 0.001 }, shortfall: 'too few sizes' }, 'unresolved'],
  [{}, 'unresolved'],
])('%j against 2.000(1) is judged: %s', (reading, verdict) => {
  expect(judge({ paper: { mean: 2, error: 0.001 }, precision: 0.01 }, reading).verdict).toBe(verdict);
});

test('an unknown row is refused with the names', () => {
  expect(() => selectRows(['squ'])).toThrow(/no row is named "squ".*square-rotor/);
});
