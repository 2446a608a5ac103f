import type { Task } from '@magnon/engine';
import type { GpuEngine, PassCount } from '@magnon/sampler-gpu';

/** What the kernel counts in one measured sweep of one chain. */
export interface SweepCount {
  readonly team: number;
  readonly passes: readonly (PassCount & { readonly busyShare: number })[];
  readonly depth: number;
  readonly barriers: number;
  /** The depth with one lane, over this one. */
  readonly shallower: number;
}

const totalOf = (passes: readonly PassCount[], field: 'depth' | 'barriers'): number =>
  passes.reduce((total, pass) => total + pass[field], 0);

/** The counts for one lane and for each of these teams. */
export async function countPasses(
  engine: GpuEngine,
  task: Task,
  teams: readonly number[],
): Promise<SweepCount[]> {
  const counts: SweepCount[] = [];
  for (const team of new Set([1, ...teams])) {
    const passes = await engine.countSteps(task, team);
    const depth = totalOf(passes, 'depth');
    counts.push({
      team,
      passes: passes.map((pass) => ({ ...pass, busyShare: pass.steps / (team * pass.depth) })),
      depth,
      barriers: totalOf(passes, 'barriers'),
      shallower: (counts[0]?.depth ?? depth) / depth,
    });
  }
  return counts;
}
