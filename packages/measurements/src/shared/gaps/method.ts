import type { Findings, Method } from '@magnon/driver';
import { WINDOWS, type GapEstimator } from '@magnon/fitting';
import { buildLattice, InputError, validateMomentum, type Model, type Momentum } from '@magnon/lattice';
import { estimate, some, type Fields } from '@magnon/statistics/schema';
import * as z from 'zod/mini';
import { checkProjector, defaultProjector } from '../projectors/choice.js';
import { requireDecay } from '../projectors/decay.js';
import {
  designNotes,
  designRuns,
  momentumKey,
  notesOf,
  type DesignNotes,
  type ProjectorOptions,
} from '../projectors/design.js';
import { groundEnergy, measuredGap, readGaps, readingWarnings } from './measure.js';

/** What `gapMethod` measures. */
export interface GapMethodOptions extends ProjectorOptions {
  readonly model: Model;
  readonly momenta: readonly Momentum[];
  /** Default `fit`. `moments` does not take the power projector. */
  readonly estimator?: GapEstimator;
}

/** The result of `gap`, with energies in units of J. */
export interface GapResult extends Findings, Fields<typeof gapSchema> {}
export const gapSchema = z.object({
  /** The ground-state energy per site, in units of J. */
  energy: estimate,
  /** In the order of the momenta. One whose correlation shows no decay is left out, with a warning. */
  gaps: some(measuredGap),
});

/** The longest β_int, and a little more since the gap that chooses the grid is too high. */
const MOMENT_REACH = 1.15 * WINDOWS[WINDOWS.length - 1];
/** The moments of a periodic correlator are sums over its times, of which the shortest β_int needs ten. */
const TABLE_STEP = WINDOWS[0] / 10;
/** One below the limit of a run, since the survey adds the slowest wave. */
const MOST_MOMENTA = 255;
/** The fits of all resamples of one momentum. */
const SECONDS_PER_FIT = 0.15;
const PLANAR_WARNING =
  'With Δ < 1 these are the gaps to the levels that S^z reaches, which keep M_z. Levels with M_z = ±1 may lie lower.';
const OPEN_WARNING =
  'An open boundary does not conserve momentum, so lower levels of little weight may lie below these gaps.';

/** The lowest triplet levels at some momenta. Throws an `InputError` for a lattice or momentum that has none. */
export function gapMethod({
  model,
  momenta,
  estimator = 'fit',
  ...options
}: GapMethodOptions): Method<GapResult> {
  const lattice = buildLattice(model);
  checkProjector(lattice, options.projector);
  if (momenta.length === 0 || momenta.length > MOST_MOMENTA)
    throw new InputError(`One run takes from 1 to ${MOST_MOMENTA} momenta, but there are ${momenta.length}.`);
  for (const momentum of momenta) {
    validateMomentum(lattice, momentum);
    requireDecay(lattice, momentum);
  }
  if (estimator === 'moments' && options.projector === 'power')
    throw new InputError('The moment estimator needs G(τ): use the exponential projector.');
  const preferred = options.projector ?? defaultProjector(lattice);
  const projector = estimator === 'moments' && preferred === 'power' ? 'exponential' : preferred;
  if (projector === 'power' && !Number.isInteger(options.step ?? 1))
    throw new InputError(
      `The step of the power projector is a whole number of operators, but is ${options.step}.`,
    );
  const forMoments = { reach: MOMENT_REACH, ...(projector === 'thermal' && { coarsest: TABLE_STEP }) };
  const design = { ...options, projector, ...(estimator === 'moments' && forMoments) };
  const method: Method<GapResult, DesignNotes> = {
    async plan(planner) {
      const runs = await designRuns(planner, lattice, momenta, {
        ...design,
        operators: planner.affordable,
      });
      // Halfway between equal times and equal relative errors.
      const shared = runs.map(({ task, thermalization, cost }) => ({
        task,
        thermalization,
        share: Math.sqrt(cost * task.momenta.length),
      }));
      return { runs: shared, notes: notesOf(runs) };
    },
    async analyze(records, notes, tools) {
      const energy = groundEnergy(records);
      const readings = await readGaps(records, {
        estimator,
        resampler: tools?.resampler,
        onAnalyzed: tools?.onAnalyzed,
      });
      const byKey = new Map(readings.map(({ momentum, measured }) => [momentumKey(momentum), measured]));
      const gaps = momenta.flatMap((momentum) => byKey.get(momentumKey(momentum)) ?? []);
      if (gaps.length === 0)
        throw new InputError('The run is too short to show a correlation decay; use more sweeps or time.');
      const open = model.boundary.includes('open') && !model.cell.graph ? [OPEN_WARNING] : [];
      return {
        energy,
        gaps,
        warnings: [
          ...(lattice.isotropic ? [] : [PLANAR_WARNING]),
          ...open,
          ...(notes?.warnings ?? []),
          ...readingWarnings(readings),
        ],
      };
    },
    analysisSeconds: estimator === 'fit' ? SECONDS_PER_FIT * momenta.length : 0,
    notesSchema: designNotes,
  };
  return method;
}
