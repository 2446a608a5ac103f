import type { Planner } from '@magnon/driver';
import { correlatorColumns, expectedOperators, type ProjectorTask, type RunRecord } from '@magnon/engine';
import { orderingMomentum, type Lattice, type Momentum } from '@magnon/lattice';
import { independentBins, jackknife, type Estimate } from '@magnon/statistics';
import { differ } from '../estimators/estimates.js';
import { columnSeries, WAVE_ROUNDING } from '../estimators/series.js';
import { checkAffordable, PILOT_CHAINS } from './pilot.js';
import { projectorOf } from './projector.js';

const SWEEPS = { least: 64, most: 8192 };
const MARGIN_STEPS = 4;
/** The first margin tried, in units of the inverse gap of `slowestWave`. */
const FIRST_MARGIN = 2.5;
const MOST_DOUBLINGS = 5;

/**
 * The longest wave about the ordering momentum. The trial state is a singlet with the ground state's momentum, so what
 * must be projected out are pairs of such waves, and not the far lower rotor states.
 */
export function slowestWave(lattice: Lattice): Momentum {
  const { size } = lattice.model;
  const axis = lattice.lengths.indexOf(Math.max(...lattice.lengths));
  const { k, staggered } = orderingMomentum(lattice);
  return size[axis] > 2 ? { k: k.with(axis, (k[axis] + 1) % size[axis]), staggered } : { k, staggered };
}

/** The equal-time correlation at the window's two ends, over its mean in the window, minus 1. Zero if converged. */
export function edgeExcess(record: RunRecord, momentum: number): Estimate {
  const { edge, correlation } = correlatorColumns(projectorOf(record), momentum);
  const series = columnSeries(record, [edge, correlation]);
  const { mean, error } = jackknife(independentBins(series), ([atEdge, inside]) => atEdge / inside - 1);
  return { mean, error: Math.max(error, WAVE_ROUNDING) };
}

/** The first string that `findMargin` tries, for the decay rate of `slowestWave`. */
export function marginProbe(lattice: Lattice, rate: number): ProjectorTask {
  return {
    kind: 'exponential',
    model: lattice.model,
    step: Number((FIRST_MARGIN / rate / MARGIN_STEPS).toPrecision(2)),
    margin: MARGIN_STEPS,
    window: 2 * MARGIN_STEPS,
    lags: 1,
    momenta: [orderingMomentum(lattice)],
  };
}

/** The least that `findMargin` gives, and the least sweeps of its probe that it takes. */
export const leastMargin = (probe: ProjectorTask, thermalization: number) => ({
  projection: 2 * probe.margin * probe.step,
  sweeps: PILOT_CHAINS * (SWEEPS.least + thermalization),
});

/**
 * The imaginary time that projects the trial state onto the ground state. The margin doubles until a pilot of about
 * `operators` updates no longer tells the staggered structure factor at the window's ends from that inside. The
 * answer is twice that margin, which squares what is left of the excited states.
 */
export async function findMargin(
  planner: Planner,
  probe: ProjectorTask,
  { thermalization, operators }: { thermalization: number; operators: number },
): Promise<number> {
  let task = probe;
  for (let doubling = 0; doubling < MOST_DOUBLINGS; doubling++) {
    checkAffordable(planner, task, PILOT_CHAINS * SWEEPS.least);
    const wanted = Math.round(operators / PILOT_CHAINS / expectedOperators(task));
    const sweeps = Math.min(SWEEPS.most, Math.max(SWEEPS.least, wanted));
    const [record] = await planner.pilot([
      { task, sweeps, thermalization, chains: PILOT_CHAINS, maxBins: 8 },
    ]);
    if (!differ(edgeExcess(record, 0), 0)) break;
    task = { ...task, step: 2 * task.step };
  }
  return 2 * task.margin * task.step;
}
