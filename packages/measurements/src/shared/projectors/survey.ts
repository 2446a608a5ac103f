import type { Planner } from '@magnon/driver';
import {
  correlatorColumns,
  ENERGY_COLUMN,
  expectedOperators,
  FIXED_POINT,
  lengthOf,
  sweepWork,
  type ProjectorTask,
} from '@magnon/engine';
import { formatMomentum, InputError, type Lattice, type Model, type Momentum } from '@magnon/lattice';
import { largestScale } from '../planning/energy-scales.js';
import {
  centreOf,
  longestString,
  PILOT_CHAINS,
  PILOT_THERMALIZATION,
  powerOfTwoBelow,
  runPilot,
} from './pilot.js';

/** The time scales of a lattice, roughly. They choose a run's grid, and never enter a result. */
export interface Survey {
  /** For each momentum, the rate at which its correlation decays: the gap, to some 20% and from above. */
  readonly rates: readonly number[];
  /** |E0′|: the operators in a unit of imaginary time. */
  readonly shiftedEnergy: number;
}

const GRID = { margin: 8, window: 32, lags: 16 };
/** A trace has at least this many steps, and lasts this long in units of the lowest level's inverse energy. */
const TRACE = { fewestSteps: 64, mostSteps: 2 ** 16, length: 4 };
const LEAST_SWEEPS = 48;
/** The rate is that at which Q falls between these values. */
const FALL = { from: 0.6, to: 0.25, floor: 0.02 };
/** A structure factor below this is the rounding of zero. */
const LEAST_WEIGHT = 1e-7;
/** A smaller fall of ln Q across a grid may be noise. */
const LEAST_DECAY = 0.1;

/** The survey's finest grid, with no momenta yet: the shortest string that any projection of this model takes. */
export const firstSurvey = (model: Model): ProjectorTask => ({
  kind: 'exponential',
  model,
  step: powerOfTwoBelow(0.25 / largestScale(model.cell)),
  ...GRID,
  momenta: [],
});

/** The same grid on a trace that is cold enough for a rough rate. */
export function onTrace(task: ProjectorTask, lowestLevel: number): ProjectorTask {
  const steps = Math.ceil(TRACE.length / lowestLevel / task.step);
  return {
    ...task,
    trace: true,
    margin: 0,
    window: Math.min(TRACE.mostSteps, Math.max(TRACE.fewestSteps, steps)),
  };
}

interface SurveyOptions {
  /** From `findLowestLevel`, for the thermal projector. Without it the survey uses valence bonds. */
  readonly lowestLevel?: number;
  readonly leastSweeps?: number;
  /** While the first momentum has not fallen, it is told the most that its rate can be, and the next pilot's work. */
  readonly foresee?: (highestRate: number, nextWork: number) => void;
}

/** Pilots on ever coarser grids, until every momentum's correlation has been seen to fall. */
export async function surveyRates(
  planner: Planner,
  lattice: Lattice,
  momenta: readonly Momentum[],
  { lowestLevel, leastSweeps = LEAST_SWEEPS, foresee }: SurveyOptions = {},
): Promise<Survey> {
  const rates = new Map<Momentum, number>();
  const first = firstSurvey(lattice.model);
  let { step } = first;
  for (;;) {
    const pending = momenta.filter((momentum) => !rates.has(momentum));
    const open = { ...first, step, momenta: pending };
    const task = lowestLevel === undefined ? open : onTrace(open, lowestLevel);
    refuseLongString(lattice, task);
    // A long trace has as many more time origins.
    const part = Math.min(1, TRACE.fewestSteps / task.window);
    const centre = centreOf(
      await runPilot(planner, task, Math.ceil(part * leastSweeps), part * LEAST_SWEEPS),
    );
    const curves = pending.map((_, index) => normalizedCurve(lattice, task, centre, index));
    const slow = curves.filter((curve, index) => {
      const rate = fallRate(curve);
      if (rate !== undefined) rates.set(pending[index], rate / step);
      return rate === undefined;
    });
    if (slow.length === 0) {
      return {
        rates: momenta.flatMap((momentum) => rates.get(momentum) ?? []),
        shiftedEnergy: centre[ENERGY_COLUMN] / lengthOf(task),
      };
    }
    // The next grid is made for the fastest of the rest, which then falls far enough in half of its steps.
    const fall = Math.max(...slow.map((curve) => Math.log(curve[GRID.lags / 2] / curve[GRID.lags])));
    step *= powerOfTwoBelow(Math.min(16, Math.max(2, 2 / Math.max(fall, 0))));
    if (rates.has(momenta[0])) continue;
    // A correlation decays ever more slowly, so its mean decay so far bounds the rate from above.
    const decay = Math.max(LEAST_DECAY, -Math.log(curves[0][GRID.lags]));
    const sweeps = PILOT_CHAINS * (leastSweeps + PILOT_THERMALIZATION);
    foresee?.(decay / GRID.lags / task.step, sweeps * sweepWork({ ...task, step }, 'thermalizing'));
  }
}

function refuseLongString(lattice: Lattice, task: ProjectorTask): void {
  if (expectedOperators(task) <= longestString(lattice)) return;
  throw new InputError(
    `The gap at k = ${formatMomentum(lattice, task.momenta[0])} is too small for a lattice of ${lattice.sites} ` +
      `sites: seeing its correlation fall takes over ${longestString(lattice).toExponential(1)} operators.`,
  );
}

function normalizedCurve(lattice: Lattice, task: ProjectorTask, centre: readonly number[], index: number) {
  const { correlation } = correlatorColumns(task, index);
  if (centre[correlation] < LEAST_WEIGHT * FIXED_POINT) {
    const name = formatMomentum(lattice, task.momenta[index]);
    throw new InputError(
      `The momentum ${name} carries next to no weight on this lattice. Choose another, such as afm+1.`,
    );
  }
  return centre.slice(correlation, correlation + task.lags + 1).map((value) => value / centre[correlation]);
}

/** The decay per step, or undefined if the curve ends before it has fallen far enough. */
function fallRate(curve: readonly number[]): number | undefined {
  const end = curve.findIndex((value) => value < FALL.to);
  if (end < 0) return undefined;
  const start = curve.findLastIndex((value, lag) => lag < end && value > FALL.from);
  return Math.log(curve[start] / Math.max(curve[end], FALL.floor)) / (end - start);
}
