import { InputError } from '@magnon/lattice';
import type { Job, JobResult, Runner } from './job.js';
import type { Team } from './team.js';

/** Up to `size` runners, started when first needed, and shared by all the open chains of an engine. */
export class Pool {
  private readonly started: Runner[] = [];
  private readonly idle: Runner[] = [];
  private readonly waiting: ((runner: Runner) => void)[] = [];

  constructor(
    readonly size: number,
    private readonly start: () => Runner,
  ) {
    if (!Number.isInteger(size) || size < 1)
      throw new InputError(`The number of threads must be a whole number of at least 1, but is ${size}.`);
  }

  /** Advances the teams in turn until all are finished. After a failure or an abort it starts no further job. */
  async finish(teams: readonly Team[], signal?: AbortSignal): Promise<void> {
    const queue = teams.filter((team) => !team.finished);
    const failures: unknown[] = [];
    const work = async () => {
      for (let team = queue.shift(); team && failures.length === 0; team = queue.shift()) {
        signal?.throwIfAborted();
        await team.advance((job) => this.run(job));
        if (!team.finished) queue.push(team);
      }
    };
    await Promise.all(Array.from({ length: this.size }, () => work().catch((error) => failures.push(error))));
    if (failures.length > 0) throw failures[0];
  }

  private async run(job: Job): Promise<JobResult> {
    const runner = await this.take();
    try {
      return await runner.run(job);
    } finally {
      const next = this.waiting.shift();
      if (next) next(runner);
      else this.idle.push(runner);
    }
  }

  private take(): Runner | Promise<Runner> {
    const runner = this.idle.pop();
    if (runner) return runner;
    if (this.started.length === this.size) return new Promise((resolve) => this.waiting.push(resolve));
    this.started.push(this.start());
    return this.started[this.started.length - 1];
  }

  async dispose(): Promise<void> {
    this.idle.length = 0;
    await Promise.all(this.started.splice(0).map((runner) => runner.dispose()));
  }
}
