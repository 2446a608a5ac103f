import { availableParallelism } from 'node:os';
import { expectedOperators, type Engine, type ProjectorTask, type ThermalTask } from '@magnon/engine';
import { contenderOn, type Contender, type Timing } from './timing.js';
import { FEWEST_SWEEPS, type Yardstick } from './yardstick.js';

export const benchmarkNames = ['yardstick', 'threads', 'measure', 'projectors', 'size'] as const;
export type BenchmarkName = (typeof benchmarkNames)[number];

/** Two contenders, run in alternation, and the ratios to report of their timings. */
export interface Comparison {
  readonly benchmark: BenchmarkName;
  readonly task: ThermalTask;
  readonly ratios: Readonly<Record<string, (subject: Timing, baseline: Timing) => number>>;
  open(engineWith: (threads: number) => Promise<Engine>): Promise<[subject: Contender, baseline: Contender]>;
}

export interface Setting {
  /** The first is used where one model is enough. */
  readonly tasks: readonly ThermalTask[];
  /** The last task at four times the size and β. */
  readonly larger?: ThermalTask;
  readonly threads?: number;
  readonly yardstick?: Yardstick;
}

const speedUp = (subject: Timing, baseline: Timing) => baseline.nsPerOperator / subject.nsPerOperator;
const slowDown = (subject: Timing, baseline: Timing) => subject.nsPerOperator / baseline.nsPerOperator;

export function comparisonsOf(setting: Setting): Comparison[] {
  const { tasks, larger, yardstick, threads = availableParallelism() } = setting;
  const [first] = tasks;
  return [
    ...(yardstick ? tasks.map((task) => againstYardstick(task, yardstick)) : []),
    ...(threads > 1 ? [againstOneThread(first, threads)] : []),
    ...tasks.map((task) =>
      onOneThread('measure', 'Time of --measure all, against winding', { ...task, measure: 'all' }, task),
    ),
    ...(['power', 'exponential'] as const).map((kind) =>
      onOneThread('projectors', `Cost per operator, ${kind} against thermal`, projector(kind, first), first),
    ),
    ...(larger
      ? [onOneThread('size', 'Cost per operator at 4 L and 4 β', larger, tasks[tasks.length - 1])]
      : []),
  ];
}

const againstYardstick = (task: ThermalTask, yardstick: Yardstick): Comparison => ({
  benchmark: 'yardstick',
  task,
  ratios: {
    'Operators per second, against the yardstick': speedUp,
    'Less time to an error, against the yardstick': (ours, theirs) =>
      theirs.costDifference / ours.costDifference,
  },
  open: async (engineWith) => [
    await contenderOn(await engineWith(1), task, { fewestSweeps: FEWEST_SWEEPS }),
    yardstick.contender(task),
  ],
});

const againstOneThread = (task: ThermalTask, threads: number): Comparison => ({
  benchmark: 'threads',
  task,
  ratios: { [`Operators per second, ${threads} threads against 1`]: speedUp },
  open: async (engineWith) => [
    await contenderOn(await engineWith(threads), task, { chains: 2 * threads }),
    await contenderOn(await engineWith(1), task),
  ],
});

const onOneThread = (
  benchmark: BenchmarkName,
  label: string,
  subject: ThermalTask | ProjectorTask,
  task: ThermalTask,
): Comparison => ({
  benchmark,
  task,
  ratios: { [label]: slowDown },
  async open(engineWith) {
    const engine = await engineWith(1);
    return [await contenderOn(engine, subject), await contenderOn(engine, task)];
  },
});

/** A projector that measures only the energy, with a string as long as the thermal one. */
function projector(kind: ProjectorTask['kind'], thermal: ThermalTask): ProjectorTask {
  const step = kind === 'power' ? Math.ceil(expectedOperators(thermal)) : thermal.beta;
  return { kind, model: thermal.model, step, margin: 0, window: 1, lags: 1, momenta: [] };
}
