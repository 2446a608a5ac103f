import { readFileSync } from 'node:fs';
import { describeDocument, measure, prepareCalculation, taskOf } from '@magnon/definition';
import { defineModel, graphCell } from '@magnon/lattice';
import { memoryFiles } from '@magnon/readers';
import { createSingleThreadEngine } from '@magnon/sampler-cpu';
import { expect, test } from 'vitest';
import { critical, exact, measurements, sample, thermo } from '../src/index.js';

const engine = createSingleThreadEngine();
const LADDERS = readFileSync(
  new URL('../../../examples/lattices/coupled-ladders.toml', import.meta.url),
  'utf8',
);
const filesWith = (text) => memoryFiles({ 'own.toml': text, 'path.txt': '0 1\n1 2' });
const files = filesWith(LADDERS);
const small = { size: 2, beta: 1 };
const task = (input, text = LADDERS, simulation = sample) =>
  taskOf(simulation, { lattice: 'own.toml', ...small, ...input }, { files: filesWith(text) });

/** Three separate pairs. The ground state has −3J/4 for each with J > 0, and J/4 for the others. */
const pairs = {
  name: 'pairs',
  parameters: { J: 1, "J'": 2, g: 4 },
  vectors: [[6]],
  sites: [0, 1, 2, 3, 4, 5].map((x) => [x]),
  bonds: ['J', "J'", 'g'].map((coupling, at) => ({ from: 2 * at, to: 2 * at + 1, coupling })),
};
const energyOf = async (lattice, input, host) =>
  (await measure(exact, { lattice, beta: 200, ...input }, host)).observables.energy.mean;

test.each([
  [{}, -21 / 4],
  [{ set: { "J'": 0.5 } }, -33 / 8],
  [{ set: "j=3, J'=-1/2" }, -43 / 8],
  [{ set: ['J=3', 'G=1'] }, -9 / 2],
  [{ set: 'J=3', g: 1 }, -9 / 2],
])('%j gives each named bond its value', async (input, energy) => {
  expect(await energyOf(pairs, { size: 1, ...input })).toBeCloseTo(energy / 6, 10);
});

test('a file that reduces to the columnar dimers samples the very same chain', async () => {
  const run = { size: 4, beta: 2, sweeps: 50, chains: 1, thermalization: 10 };
  const named = await measure(
    sample,
    { lattice: 'own.toml', set: 'Jrung=1.9,Jinter=1', ...run },
    { engine, files },
  );
  const builtin = await measure(sample, { lattice: 'dimer', set: 'g=1.9', ...run }, { engine });
  expect(named.digest).toBe(builtin.digest);
  expect(builtin.parameters).toMatchObject({ g: 1.9 });
  expect(named.cell.parameters).toEqual({ Jrung: 1.9, Jleg: 1, Jinter: 1 });
  const { title, repeat } = describeDocument(named, measurements);
  expect(title).toContain('own.toml, Jrung = 1.9, Jinter = 1,');
  expect(repeat.command).toContain("--set 'Jrung=1.9,Jinter=1' ");
});

test('a task is known by the values of its couplings, however they are given', () => {
  const { identity } = task({ set: 'Jinter=0.3' });
  expect(task({ set: 'JLEG=1,jinter=0.30' }).identity).toEqual(identity);
  expect(task({}, LADDERS.replace('Jinter = 0.5', 'Jinter = 0.3')).identity).toEqual(identity);
  expect(task({}).identity).toEqual({ ...identity, 'set.Jinter': 0.5 });
  for (const simulation of [sample, thermo]) {
    const [flag, set] = [{ g: 2 }, { set: 'g=2' }].map((g) =>
      task({ lattice: 'bilayer', ...g }, '', simulation),
    );
    expect([set.identity, set.parameters]).toEqual([flag.identity, flag.parameters]);
  }
});

test.each([
  [{ set: 'J2=1' }, 'no bond has coupling = "J2". It has Jrung, Jleg, Jinter.'],
  [{ g: 2 }, 'no bond has coupling = "g"'],
  [{ set: 'Jleg=0,5' }, 'with a decimal point'],
  [{ set: 'Jleg' }, 'not a name with a value'],
  [{ set: 'Jleg=1,jleg=2' }, 'jleg is given twice'],
  [{ set: 'Jleg=0:1:0.5' }, 'a job file scans'],
  [{ set: { Jleg: NaN } }, 'not a finite number'],
  [{ lattice: 'dimer', set: 'g=1', g: 2 }, 'not both'],
  [{ lattice: 'dimer', set: 'J2=1' }, 'has no coupling J2'],
  [{ lattice: 'path.txt', size: undefined, set: 'J=1' }, 'graph carries its own couplings'],
])('%j is refused', (input, cause) => expect(() => task(input)).toThrow(cause));

test.each([
  ['"Jinter" }', '"Jintr" }', /line 8: .*"Jintr" is not among the parameters. Did you mean "Jinter"/],
  [/parameters.*/, '', /line 7: .*Add parameters = \{ Jrung = 1 \}/],
  ['"Jrung" }', '"2*Jrung" }', /line 7: A coupling is a number or one name/],
  ['Jleg = 1', 'Jleg = [1, 2]', /line 3: The default of Jleg must be one number/],
  ['Jleg = 1', "J' = 1, J'' = 2", /line 3: .*a prime in quotes/],
  ['Jleg = 1', 'Jleg = 1,5', /line 3: .*Write 1,5 with a decimal point/],
  ['"Jrung" }', 'Jrung }', /line 7: .*Put text in quotes: "Jrung"/],
  ['"Jrung" }', '"1,000" }', /line 7: A coupling is a number or one name/],
  [/parameters.*/, '[parameters]\nJleg = 1', /line 5: TOML counts "vectors" among the \[parameters\]/],
  ['Jleg = 1', 'Jleg = 1, jleg = 2', /line 3: .* the same key/],
  ...['Beta', 'delta', 'field', 'single_ion'].map((name) => [
    /Jleg/g,
    name,
    /line 3: .* cannot name a coupling/,
  ]),
])('a file with %s turned into %s is refused', (right, wrong, cause) => {
  expect(() => task({}, LADDERS.replace(right, wrong))).toThrow(cause);
});

test('a parameter that no bond has gets a warning, and cannot be set', () => {
  const text = LADDERS.replace(', coupling = "Jinter"', '');
  expect(task({}, text).doubts).toEqual([
    'No bond of the lattice "coupled ladders" has the coupling Jinter.',
  ]);
  expect(() => task({ set: 'Jinter=1' }, text)).toThrow('no bond has coupling = "Jinter"');
});

test('a lattice may be an object, which is read anew for each run and which its result stands for', async () => {
  const lattice = structuredClone(pairs);
  const result = await measure(exact, { lattice, size: 1, beta: 200, set: { J: 2 } });
  const saved = { files: memoryFiles({ [result.parameters.lattice]: JSON.stringify(result) }) };
  expect(await measure(exact, result.parameters, saved)).toEqual(result);
  expect(await energyOf(result.cell, { size: 1 })).toBeCloseTo(-1, 10);
  lattice.parameters.g = 1;
  expect(await energyOf(lattice, { size: 1, set: { J: 2 } })).toBeCloseTo(-5 / 8, 10);

  // The ring of four has E/N = −1/2, and an object is never taken for the built-in lattice of its name.
  const chain = { ...defineModel({ lattice: 'chain', size: 4 }).cell, name: 'square' };
  const ring = graphCell(
    'ring',
    4,
    [0, 1, 2, 3].map((from) => ({ from, to: (from + 1) % 4, coupling: 1 })),
  );
  expect(await energyOf(chain, { size: 4 })).toBeCloseTo(-0.5, 10);
  expect(await energyOf(ring)).toBeCloseTo(-0.5, 10);
  await expect(energyOf({ ...chain, bond: [] }, { size: 4 })).rejects.toThrow('Did you mean "bonds"');
  await expect(energyOf({ ...ring, spins: [1, 1, 0.5, 0.5] })).rejects.toThrow('one spin');
  await expect(energyOf({ ...ring, sites: [...ring.sites, [0]] })).rejects.toThrow('needs a bond');
});

test('one entry of a momentum may be a range', () => {
  const momentaOf = (k) => prepareCalculation(exact, { size: 4, k }).parameters.k;
  expect(momentaOf(['1:3:1,pi', 'afm'])).toEqual(['1,pi', '2,pi', '3,pi', 'afm']);
  expect(() => momentaOf('1:2:1,1:2:1')).toThrow('Only one entry');
});

test.each([
  [
    { vary: 'J2' },
    'has no coupling J2. Choose from Jrung, Jleg, Jinter, beta, field, single-ion, delta, vacancies, broken-bonds, coupling-spread, field-spread.',
  ],
  [{}, 'has no coupling g. Choose from'],
  [{ vary: 'Jinter', set: 'jinter=1' }, 'leave out --set Jinter'],
  [{ vary: 'Jinter', between: '0,1' }, 'must not reach Jinter = 0'],
  [{ vary: 'Jinter', lattice: 'dimer' }, 'Only a lattice file'],
])('critical refuses %j', (input, cause) => {
  expect(() => task({ between: '0.1,1', ...input }, LADDERS, critical)).toThrow(cause);
});

test('critical finds the transition of the columnar dimers in a file with three named couplings', async () => {
  const run = { between: [1, 3], sizes: [4, 8], sweeps: 1000, chains: 2 };
  const input = { lattice: 'own.toml', vary: 'jrung', set: 'Jinter=1', ...run };
  const named = await measure(critical, input, { engine, files });
  const builtin = await measure(critical, { lattice: 'dimer', ...run }, { engine });
  expect(named.vary).toBe('Jrung');
  expect(named.crossings).toEqual(builtin.crossings);
  // The infinite lattice has 1.90948(4), as in docs/validation.md. Sizes this small are a few percent off.
  const values = named.crossings.map(({ value }) => value.mean);
  expect(values.length).toBeGreaterThan(0);
  for (const value of values) expect(Math.abs(value / 1.90948 - 1)).toBeLessThan(0.1);
});
