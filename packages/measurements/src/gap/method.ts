import type { Findings, Method } from '@magnon/driver';
import { WINDOWS, type GapEstimator } from '@magnon/fitting';
import { buildLattice, InputError, validateMomentum, type Model, type Momentum } from '@magnon/lattice';
import type { Estimate } from '@magnon/statistics';
import {
  defaultProjector,
  designRuns,
  momentumKey,
  requireSinglet,
  type ProjectorOptions,
} from '../correlators/design.js';
import * as z from 'zod/mini';
import { groundEnergy, readGaps, readingWarnings, type MeasuredGap } from './measure.js';

/** What `gapMethod` measures. */
export interface GapMethodOptions extends ProjectorOptions {
  readonly model: Model;
  readonly momenta: readonly Momentum[];
  /** Default `fit`. `moments` takes the exponential projector. */
  readonly estimator?: GapEstimator;
}

/** The result of `gap`, with energies in units of J. */
export interface GapResult extends Findings {
  /** The ground-state energy per site, in units of J. */
  readonly energy: Estimate;
  /** In the order of the momenta. One whose correlation shows no decay is left out, with a warning. */
  readonly gaps: readonly MeasuredGap[];
}

/** The longest β_int, and a little more since the gap that chooses the grid is too high. */
const MOMENT_REACH = 1.15 * WINDOWS[WINDOWS.length - 1];
const MOST_MOMENTA = 255;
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
  requireSinglet(lattice);
  if (momenta.length === 0 || momenta.length > MOST_MOMENTA)
    throw new InputError(`One run takes from 1 to ${MOST_MOMENTA} momenta, but there are ${momenta.length}.`);
  for (const momentum of momenta) validateMomentum(lattice, momentum);
  if (estimator === 'moments' && options.projector === 'power')
    throw new InputError('The moment estimator needs G(τ): use the exponential projector.');
  const projector =
    estimator === 'moments' ? 'exponential' : (options.projector ?? defaultProjector(lattice));
  if (projector === 'power' && !Number.isInteger(options.step ?? 1))
    throw new InputError(
      `The step of the power projector is a whole number of operators, but is ${options.step}.`,
    );
  const design = { ...options, projector, reach: estimator === 'moments' ? MOMENT_REACH : undefined };
  return {
    async plan(planner) {
      const runs = await designRuns(planner, lattice, momenta, {
        ...design,
        operators: planner.affordable,
      });
      // Halfway between equal times and equal relative errors.
      const shared = runs.map(({ cost, ...run }) => ({
        ...run,
        share: Math.sqrt(cost * run.task.momenta.length),
      }));
      return { runs: shared, notes: {} };
    },
    async analyze(records, _, tools) {
      const energy = groundEnergy(records);
      const readings = await readGaps(records, { estimator, resampler: tools?.resampler });
      const byKey = new Map(readings.map(({ momentum, measured }) => [momentumKey(momentum), measured]));
      const gaps = momenta.flatMap((momentum) => byKey.get(momentumKey(momentum)) ?? []);
      if (gaps.length === 0)
        throw new InputError('The run is too short to show a correlation decay; use more sweeps or time.');
      const open = model.boundary.includes('open') ? [OPEN_WARNING] : [];
      return { energy, gaps, warnings: [...open, ...readingWarnings(readings)] };
    },
    notesSchema: z.object({}),
  };
}
