import type { Engine, ThermalTask } from '@magnon/engine';
import { contenderOn, meanOf, squaredError, type Contender, type Timing } from './timing.js';

/** Opens a CPU engine with so many threads. */
type EngineWith = (threads: number) => Promise<Engine>;

/** Two contenders, run in alternation, and the ratios to report of their timings. */
export interface Comparison {
  readonly benchmark: string;
  readonly task: ThermalTask;
  readonly ratios: Readonly<Record<string, (subject: Timing, baseline: Timing) => number>>;
  open(engineWith: EngineWith): Promise<[subject: Contender, baseline: Contender]>;
}

/** The subject's operators per second, over the baseline's. */
export const speedUp = (subject: Timing, baseline: Timing): number =>
  baseline.nsPerOperator / subject.nsPerOperator;

/** How much faster so many threads are than one. */
export const againstOneThread = (task: ThermalTask, threads: number): Comparison => ({
  benchmark: 'threads',
  task,
  ratios: { [`Operators per second, ${threads} threads against 1`]: speedUp },
  open: async (engineWith) => [
    await contenderOn(await engineWith(threads), task, { chains: 2 * threads }),
    await contenderOn(await engineWith(1), task),
  ],
});

/** How often and how long the two sides of a comparison are timed. */
export interface Pace {
  readonly rounds: number;
  /** For each side of each round. */
  readonly seconds: number;
  readonly onProgress?: (stage: string, fraction: number) => void;
}

/** Runs each comparison. A ratio's error is its scatter over the rounds, so it includes the machine's noise. */
export async function runComparisons(comparisons: readonly Comparison[], engineWith: EngineWith, pace: Pace) {
  const ratios = [];
  for (const [index, comparison] of comparisons.entries()) {
    const { benchmark, task } = comparison;
    const rounds = await alternate(comparison, engineWith, pace, (done) =>
      pace.onProgress?.(benchmark, (index + done) / comparisons.length),
    );
    for (const [name, ratioOf] of Object.entries(comparison.ratios)) {
      const values = rounds.map(([subject, baseline]) => ratioOf(subject, baseline));
      const [subject, baseline] = [0, 1].map((side) =>
        meanOf(rounds.map((pair) => pair[side].nsPerOperator)),
      );
      ratios.push({
        benchmark,
        name,
        lattice: task.model.cell.name,
        size: task.model.size,
        beta: task.beta,
        ratio: { mean: meanOf(values), error: Math.sqrt(squaredError(values)) },
        nsPerOperator: { subject, baseline },
      });
    }
  }
  return ratios;
}

async function alternate(
  comparison: Comparison,
  engineWith: EngineWith,
  { rounds, seconds }: Pace,
  onDone: (part: number) => void,
) {
  const engines: Engine[] = [];
  try {
    onDone(0);
    const [subject, baseline] = await comparison.open(async (threads) => {
      engines.push(await engineWith(threads));
      return engines[engines.length - 1];
    });
    const timings: [Timing, Timing][] = [];
    for (let round = 0; round < rounds; round++) {
      timings.push([await subject(seconds, round), await baseline(seconds, round)]);
      onDone((round + 1) / rounds);
    }
    return timings;
  } finally {
    await Promise.all(engines.map((engine) => engine.dispose()));
  }
}
