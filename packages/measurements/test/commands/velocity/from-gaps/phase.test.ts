import { simulate } from '@magnon/engine';
import { defineModel } from '@magnon/lattice';
import { createCpuEngine } from '@magnon/sampler-cpu/node';
import { afterAll, expect, test } from 'vitest';
import { findPhase, phaseWarnings } from '../../../../src/commands/velocity/from-gaps/phase.js';

const engine = await createCpuEngine({ threads: 1 });
afterAll(() => engine.dispose());

const planner = {
  pilot: ([{ task, sweeps, chains, ...run }]) =>
    simulate(engine, [{ ...run, spec: { task, seed: 1, chains }, goal: { sweeps } }]),
};

test.each([
  ['chain', undefined, 'chain'],
  ['ladder', 1, 'gapped'],
  ['square', undefined, 'ordered'],
  ['bilayer', 2.522, 'critical'],
  ['bilayer', 3, 'gapped'],
])('the %s lattice with g = %s calls for the %s estimator', async (lattice, g, estimator) => {
  const { phase } = await findPhase(planner, defineModel({ lattice, g, size: 4 }));
  expect(phase.suited).toBe(estimator);
  expect(phaseWarnings(phase, estimator)).toEqual([]);
});
