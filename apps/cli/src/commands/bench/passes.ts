import type { Task } from '@magnon/engine';
import { formatTable } from '@magnon/report/text';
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

export function describePasses(counts: readonly SweepCount[]): string {
  const rows = counts.flatMap(({ team, passes, depth, barriers, shallower }) => [
    ...passes.map((pass) => [
      team,
      pass.pass,
      `${(100 * pass.busyShare).toFixed(0)}%`,
      pass.barriers,
      pass.depth,
    ]),
    [team, 'whole sweep', '', barriers, depth, `${shallower.toFixed(1)}×`],
  ]);
  const header = ['Team', 'Pass', 'Busy lanes', 'Barriers', 'Dependent steps', 'Shallower'];
  return `One measured sweep of one chain, as the kernel counts it:\n\n${formatTable(header, rows)}`;
}
