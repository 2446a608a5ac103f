import { findThermalization, leastThermalization, type Planner } from '@magnon/driver';
import { lengthOf, sweepWork, type ProjectorTask } from '@magnon/engine';
import { InputError, type Lattice, type Momentum } from '@magnon/lattice';
import { findMargin, leastMargin, marginProbe, slowestWave } from './margin.js';
import { powerOfTwoBelow, surveyRates } from './survey.js';

/** The operators that project onto the ground state: a power of H, or e^{−βH}. */
export const projectors = ['power', 'exponential'] as const;
/** One of `projectors`. */
export type Projector = (typeof projectors)[number];

/** How to project and where to measure. All is automatic by default. */
export interface ProjectorOptions {
  /** `power` is (−H′)^m, and the faster; `exponential` is e^{−βH}. */
  readonly projector?: Projector;
  /** The imaginary time, in 1/J, that only projects, at each end of the string. */
  readonly projection?: number;
  /** The spacing of the correlators: a number of operators for `power`, a time in 1/J for `exponential`. */
  readonly step?: number;
}

export interface Design extends ProjectorOptions {
  /** The longest separation, in units of the inverse of a run's lowest gap. */
  readonly reach?: number;
  /** A step is between half of this and this, in units of the inverse of a run's highest gap. */
  readonly coarsest?: number;
  /** The operator updates that the production will spend on this lattice, if they are known. */
  readonly operators?: number;
}

export interface DesignedRun {
  readonly task: ProjectorTask;
  readonly thermalization: number;
  /** The operators in the time 1/Δ of its lowest gap. The work for a given relative error is proportional to it. */
  readonly cost: number;
}

/** Later times add little to a fit. */
const REACH = 7;
const COARSEST_STEP = 0.5;
/** Momenta share a run while their gaps are within this factor: beyond it, one grid for all costs more than two. */
const WIDEST_RATIO = 6.5;
/** The window is at least this many times the longest separation, and this many margins. */
const WINDOW = { reaches: 2, margins: 6 };
const LIMITS = { lags: 512, steps: 2 ** 16, momenta: 255 };
/** What each pilot for the margin may spend: a part of the production's updates, or else a number of them. */
const MARGIN_PILOT = { part: 0.01, most: 1e9, counted: 4e6 };
/** On fewer sites, N/4 operators can empty the correlation. */
const FEWEST_POWER_SITES = 8;

export const defaultProjector = ({ sites }: Lattice): Projector =>
  sites < FEWEST_POWER_SITES ? 'exponential' : 'power';

export const momentumKey = ({ k, staggered }: Momentum): string => `${k.join()},${staggered}`;

/** Throws an `InputError` for a lattice whose ground state valence bonds cannot reach. */
export function requireSinglet({ balanced }: Lattice): void {
  if (balanced) return;
  throw new InputError(
    'The sublattices are of unequal size, so the ground state is not a singlet and valence bonds cannot project it.',
  );
}

/** The runs that measure these momenta, each on a grid that suits its gaps. The slowest come first. */
export async function designRuns(
  planner: Planner,
  lattice: Lattice,
  wanted: readonly Momentum[],
  design: Design,
): Promise<DesignedRun[]> {
  const momenta = [...new Map(wanted.map((momentum) => [momentumKey(momentum), momentum])).values()];
  const { rates, shiftedEnergy } = await surveyRates(
    planner,
    lattice,
    [slowestWave(lattice), ...momenta],
    undefined,
    (rate, work) => checkLeastTime(planner, marginProbe(lattice, rate), design, work),
  );
  const probe = marginProbe(lattice, rates[0]);
  const { projector: kind = defaultProjector(lattice), reach = REACH, coarsest = COARSEST_STEP } = design;
  const perTime = kind === 'power' ? shiftedEnergy : 1;
  const probeStep = kind === 'power' ? Math.ceil(probe.step * perTime) : probe.step;
  const thermalization = await findThermalization(planner, { ...probe, kind, step: probeStep });
  const operators = design.operators
    ? Math.min(MARGIN_PILOT.most, MARGIN_PILOT.part * design.operators)
    : MARGIN_PILOT.counted;
  const projection = design.projection ?? (await findMargin(planner, probe, { thermalization, operators }));

  return groupByRate(momenta.map((momentum, index) => ({ momentum, rate: rates[index + 1] }))).map(
    (group) => {
      const [lowest, highest] = [group[0].rate, group[group.length - 1].rate];
      const step = design.step ?? gridStep(kind, lattice, (coarsest / highest) * perTime);
      const steps = (time: number) => Math.ceil((time * perTime) / step);
      const lags = Math.min(LIMITS.lags, Math.max(4, steps(reach / lowest)));
      const margin = steps(projection);
      if (margin > LIMITS.steps)
        throw new InputError(`The projection is ${margin} steps long, but the limit is ${LIMITS.steps}.`);
      const window = Math.min(LIMITS.steps, Math.max(WINDOW.reaches * lags, WINDOW.margins * margin));
      const task = { kind, model: lattice.model, step, margin, window, lags };
      return {
        task: { ...task, momenta: group.map(({ momentum }) => momentum) },
        thermalization,
        cost: shiftedEnergy / lowest,
      };
    },
  );
}

/** Refuses a time that is too short for `surveyWork` and all that follows, if the margin's probe is no shorter than this. */
function checkLeastTime(
  planner: Planner,
  probe: ProjectorTask,
  { projection }: Design,
  surveyWork: number,
): void {
  const { sweeps, pilotSweeps } = leastThermalization(planner);
  const margin = projection === undefined ? leastMargin(probe, sweeps) : { projection, sweeps: 0 };
  const length = Math.max(lengthOf(probe), (2 + WINDOW.margins) * margin.projection);
  const production = { ...probe, step: (probe.step * length) / lengthOf(probe) };
  const pilotWork = surveyWork + (pilotSweeps + margin.sweeps) * sweepWork(probe, 'thermalizing');
  planner.checkTime?.(production, sweeps, pilotWork / sweepWork(production, 'thermalizing'));
}

/** A power of two, or for `power` that many times N/4 operators. */
function gridStep(kind: Projector, { sites }: Lattice, coarsest: number): number {
  if (kind === 'exponential') return powerOfTwoBelow(coarsest);
  const quarter = Math.max(1, Math.round(sites / 4));
  return quarter * Math.max(1, powerOfTwoBelow(coarsest / quarter));
}

function groupByRate<Entry extends { rate: number }>(entries: readonly Entry[]): Entry[][] {
  const groups: Entry[][] = [];
  for (const entry of entries.toSorted((left, right) => left.rate - right.rate)) {
    const last = groups.at(-1);
    if (last && entry.rate <= WIDEST_RATIO * last[0].rate && last.length < LIMITS.momenta) last.push(entry);
    else groups.push([entry]);
  }
  return groups;
}
