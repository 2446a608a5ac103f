import { defineModel } from '@magnon/lattice';

const model = defineModel({ lattice: 'chain', size: 4 });
const thermal = { kind: 'thermal', model, beta: 2, measure: 'all' };
const projector = { model, margin: 2, window: 2, lags: 2, momenta: [{ k: [2], staggered: false }] };

const taskWith = (name, plan) => ({
  command: name,
  parameters: { size: 4 },
  method: { plan, analyze: async () => ({ warnings: [] }) },
  settings: { budget: { sweeps: 20 }, chains: 2 },
});

/** The job whose data, stopped half-way, are in fixtures/version-1/job. It has all kinds of chain, and a pilot. */
export const fixtureJob = (directory) => ({
  directory,
  tasks: [
    taskWith('chains', async () => ({
      runs: [
        thermal,
        { ...projector, kind: 'power', step: 2 },
        { ...projector, kind: 'exponential', step: 0.5 },
      ].map((task) => ({ task, thermalization: 5, share: 1 })),
      notes: { kept: true },
    })),
    taskWith('piloted', async (planner) => {
      const [{ bins }] = await planner.pilot([{ task: thermal, sweeps: 30, thermalization: 0, chains: 1 }]);
      return { runs: [{ task: thermal, thermalization: 5, share: 1 }], notes: String(bins[0].at(-1).sums) };
    }),
  ],
});
