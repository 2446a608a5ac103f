import { cpus } from 'node:os';
import type { Engine } from '@magnon/engine';
import { formatTable } from '@magnon/report/text';
import { formatEstimate } from '@magnon/statistics';
import { createEngine } from '../../engines.js';
import type { Comparison } from './comparisons.js';
import { meanOf, squaredError, type Timing } from './timing.js';

export interface Pace {
  readonly rounds: number;
  /** For each side of each round. */
  readonly seconds: number;
  readonly onProgress: (stage: string, fraction: number) => void;
}

/** Runs each comparison. A ratio's error is its scatter over the rounds, so it includes the machine's noise. */
export async function benchCpu(comparisons: readonly Comparison[], pace: Pace) {
  const ratios = [];
  for (const [index, comparison] of comparisons.entries()) {
    const { benchmark, task } = comparison;
    const rounds = await alternate(comparison, pace, (done) =>
      pace.onProgress(benchmark, (index + done) / comparisons.length),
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
  const machine = { processor: cpus()[0]?.model ?? 'unknown', node: process.version };
  const table = formatTable(
    ['Comparison', 'Lattice', 'Size', 'β', 'Ratio', 'ns per operator', 'Against'],
    ratios.map(({ name, lattice, size, beta, ratio, nsPerOperator: { subject, baseline } }) => [
      name,
      lattice,
      size.join('x'),
      beta,
      formatEstimate(ratio),
      subject.toFixed(1),
      baseline.toFixed(1),
    ]),
  );
  return { result: { machine, ratios }, text: `${machine.processor}, Node ${machine.node}\n\n${table}` };
}

async function alternate(comparison: Comparison, { rounds, seconds }: Pace, onDone: (part: number) => void) {
  const engines: Engine[] = [];
  try {
    onDone(0);
    const [subject, baseline] = await comparison.open(async (threads) => {
      engines.push(await createEngine({ engine: 'cpu', threads }));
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
