// The CPU kernel finds a candidate's class by comparisons, by groups of three or by aliases, as their number grows.
import { defineModel } from '@magnon/lattice';
import { createSingleThreadEngine } from '@magnon/sampler-cpu';
import { createReferenceEngine } from '@magnon/sampler-reference';
import { expect, test } from 'vitest';

/** A chain whose bonds take turns among these couplings. */
function chainWith(couplings) {
  const last = couplings.length - 1;
  const bonds = couplings.map((coupling, from) =>
    from < last ? { from, to: from + 1, offset: [0], coupling } : { from, to: 0, offset: [1], coupling },
  );
  const sites = couplings.map((_, site) => [site]);
  return defineModel({ lattice: { name: 'classes', vectors: [[last + 1]], sites, bonds }, size: 40 });
}

async function statesOf(engine, model) {
  const task = { kind: 'thermal', model, beta: 2, measure: 'winding' };
  const chains = await engine.open([{ task, seed: 1, chains: 1 }]);
  await chains.thermalize(10);
  const states = await chains.snapshot();
  await engine.dispose();
  return states;
}

const rising = (count) => Array.from({ length: count }, (_, index) => 1 + index / 4);

test.each([
  ...[1, 2, 3, 4, 5, 6, 7, 8, 9].map((count) => [`${count} couplings`, rising(count)]),
  ['couplings too weak ever to be drawn', [1e-14, 2e-14, 1, 2]],
])('the CPU engine draws the bonds of the reference engine from %s', async (_, couplings) => {
  const model = chainWith(couplings);
  const expected = await statesOf(createReferenceEngine(), model);
  expect(expected[0][0].operators.length).toBeGreaterThan(20);
  expect(await statesOf(createSingleThreadEngine(), model)).toEqual(expected);
});
