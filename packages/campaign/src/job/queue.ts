import { joinOrigins, simulateWithRecovery } from '@magnon/driver';
import { expectedOperators, type Checkpoint, type Run } from '@magnon/engine';
import { InputError } from '@magnon/lattice';
import type { Part } from './cells.js';
import { commitCheckpoint } from './checkpoints.js';
import type { TaskFolder } from './folder.js';
import { commitOrigin } from './origins.js';
import type { Planning } from './planning.js';

/** Enough runs wait to fill an engine, but no more than can be held in memory with ease. */
const CAPACITY = { parts: 64, operators: 2 ** 26 };

type Waiting = Map<Run, { folder: TaskFolder; state?: Checkpoint }>;

/** Gathers the parts of several tasks, so that small ones share the engine, and samples them with checkpoints. */
export class Queue {
  /** The sum of the weights that are finished. */
  done = 0;
  private waiting: Waiting = new Map();
  private weight = 0;
  private operators = 0;

  constructor(
    private readonly means: Pick<Planning, 'engine' | 'lock' | 'pace'>,
    private readonly onProgress: (done: number) => void,
    private readonly onRefused: (folder: TaskFolder, error: InputError) => void,
  ) {}

  async add(folder: TaskFolder, parts: readonly Part[], weight: number): Promise<void> {
    for (const { run, state } of parts) {
      this.waiting.set(run, { folder, state });
      this.operators += run.spec.chains * expectedOperators(run.spec.task);
    }
    if (parts.length > 0) this.weight += weight;
    else this.done += weight;
    if (this.waiting.size >= CAPACITY.parts || this.operators >= CAPACITY.operators) await this.flush();
  }

  async flush(): Promise<void> {
    const { waiting, weight } = this;
    [this.waiting, this.weight, this.operators] = [new Map(), 0, 0];
    await this.sample(waiting, weight);
    this.done += weight;
  }

  private async sample(waiting: Waiting, weight = 0): Promise<void> {
    const { engine, lock, pace } = this.means;
    const left = new Map(waiting);
    const save = async (runs: readonly Run[], states: readonly Checkpoint[]) => {
      for (const [run, { folder }] of waiting) {
        const origin = runs.includes(run) && joinOrigins([engine.originOf?.(run.spec)]);
        if (origin) await commitOrigin(folder, origin, lock);
      }
      const commits = [...waiting].flatMap(([run, { folder }]) =>
        runs.includes(run) ? [commitCheckpoint(folder, states[runs.indexOf(run)], lock)] : [],
      );
      // Every write ends before the first failure is reported, and the lock released.
      await Promise.allSettled(commits);
      await Promise.all(commits);
    };
    await simulateWithRecovery(engine, [...waiting.keys()], {
      resume: [...waiting.values()].map(({ state }) => state),
      onSlice: (batch) => pace.step(batch, (states) => save(batch.runs, states)),
      onFinished(runs, states) {
        for (const run of runs) left.delete(run);
        return pace.finish(() => save(runs, states));
      },
      onProgress: (fraction) => this.onProgress(this.done + fraction * weight),
    }).catch(async (error: unknown) => {
      const folders = new Set([...left.values()].map(({ folder }) => folder));
      if (!(error instanceof InputError) || folders.size === 0) throw error;
      // An engine refuses runs before it samples them, so the tasks that are left can be tried one by one.
      for (const own of folders) {
        if (folders.size === 1) this.onRefused(own, error);
        else await this.sample(new Map([...left].filter(([, { folder }]) => folder === own)));
      }
    });
  }
}
