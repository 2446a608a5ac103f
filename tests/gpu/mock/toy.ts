// The toy chain of the mock device and of the engine that replays it. A sweep adds one to the first word of the
// generator, and measures a string of fixed length.
import { chainShape, countColumns, ENERGY_COLUMN, groupsOf, stringCapacity, sweepWork } from '@magnon/engine';

/** The host's seconds to build a task's tables, and to copy and check a string. */
const OPENING = { perSite: 1e-6, perOperator: 4e-9 };

export const toyOrder = (capacity) => Math.floor(0.9 * capacity);

/**
 * The toy chain on `threads` threads of so many operators per second each. On a real clock, `real` also runs the
 * true chains, so that they take their true time.
 */
export function toyEngine(clock, { rate, threads = 1, real }) {
  return {
    name: 'toy',
    suggestChains: () => threads,
    checkFit() {},
    async open([spec], snapshots) {
      const { task, chains } = spec;
      const order = toyOrder(stringCapacity(task));
      clock.spend(OPENING.perSite * chainShape(task.model).sites + OPENING.perOperator * order);
      const shadow = await real?.open([spec], snapshots);
      let states = snapshots?.[0] ?? [];
      async function sweep(sweeps, kind, truly) {
        const seconds = (sweeps * sweepWork(task, kind) * Math.ceil(chains / threads)) / rate;
        await (shadow ? truly() : clock.at(clock.now() + seconds));
        states = states.map((state) => ({
          ...state,
          random: state.random.with(0, state.random[0] + sweeps),
          // On a virtual clock the strings stay empty, and only their cost is counted.
          operators: new Uint32Array(clock.isReal ? order : 0),
        }));
      }
      const binOf = (samples) => ({
        samples,
        sums: new Array(countColumns(task).total).fill(0n).with(ENERGY_COLUMN, BigInt(samples * order)),
      });
      return {
        thermalize: (sweeps) => sweep(sweeps, 'thermalizing', () => shadow.thermalize(sweeps)),
        async sample(binSweeps) {
          const sweeps = binSweeps.reduce((sum, count) => sum + count);
          await sweep(sweeps, 'measuring', () => shadow.sample(binSweeps));
          const { count } = groupsOf(spec);
          return [
            Array.from({ length: count }, () => binSweeps.map((each) => binOf((each * chains) / count))),
          ];
        },
        snapshot: async () => [states],
        dispose: async () => shadow?.dispose(),
      };
    },
    dispose: async () => real?.dispose(),
  };
}
