import { findThermalization, portable, type Plan, type PlannedRun, type Planner } from '@magnon/driver';
import { sharesOf } from '@magnon/fitting';
import { buildLattice, InputError, type Lattice, type Model } from '@magnon/lattice';
import { zScore, type Estimate } from '@magnon/statistics';
import * as z from 'zod/mini';
import { weightedMean } from '../../../shared/estimators/estimates.js';
import { bracketCrossing } from '../../../shared/planning/cube.js';
import { windingTask } from '../../../shared/planning/pilots.js';
import { checkBudget, defaultSizes } from './budget.js';
import { defaultForm } from './geometry.js';
import { locateCrossing, type Located } from './search.js';

export const windingNotes = z.object({
  /** The sizes at which pilots found no crossing. */
  unresolved: z.readonly(z.array(z.number())),
});
export type WindingNotes = z.output<typeof windingNotes>;

interface Surveyed extends Located {
  readonly size: number;
  readonly lattice: Lattice;
}

/** The pilots' part of a time budget, and the most operator updates that they spend on one size by choice. */
const PILOT_PART = 0.04;
const PILOT_OPERATORS = { timed: 5e8, counted: 1e7 };
/** From one size to the next, ln c(L) is trusted to within this, over the smaller L. */
const SIZE_DRIFT = 0.1;
/** Once ⟨W²⟩ at β* is below this the system is gapped, and larger sizes would see no windings at all. */
const FADED_WINDINGS = 0.01;
/** Each side point gives only the slope and the curvature: its distance in ln β, and its part of the size's work. */
const SIDE = { spread: 0.08, widest: 0.3, share: 0.05, sweepFraction: 0.25 };

/** Locates β* at each size, smallest first, and shares the production among them. */
export async function planWinding(
  planner: Planner,
  modelAt: (size: number) => Model,
  smallest: number,
  chosen?: readonly number[],
): Promise<Plan<WindingNotes>> {
  const first = buildLattice(modelAt(smallest));
  checkBudget(planner, (chosen ?? [smallest]).map(modelAt));
  const start = await bracketCrossing(planner, first);
  if (start === undefined) throw noCrossing(first);
  const betaPerCell = Math.exp(start) / smallest;
  const taskAt = (size: number) => windingTask(modelAt(size), betaPerCell * size);
  const sizes = chosen ?? defaultSizes(planner, first, taskAt);

  const allowance =
    planner.affordable === undefined
      ? PILOT_OPERATORS.counted
      : Math.min((PILOT_PART * planner.affordable) / sizes.length, PILOT_OPERATORS.timed);
  const surveyed: Surveyed[] = [];
  for (const size of sizes) {
    const previous = surveyed.at(-1);
    if (!chosen && previous && previous.windingSquared < FADED_WINDINGS) break;
    const lattice = buildLattice(modelAt(size));
    const guess = previous && guessFrom(previous, size);
    const located = await locateCrossing(
      planner,
      lattice.model,
      guess?.mean ?? Math.log(betaPerCell * size),
      allowance,
    );
    if (!located && !previous) throw noCrossing(lattice);
    if (!located) return productionOf(planner, surveyed, chosen ? sizes.slice(surveyed.length) : [size]);
    surveyed.push({ ...located, root: combine(located.root, guess), size, lattice });
  }
  return productionOf(planner, surveyed, []);
}

const noCrossing = ({ model }: Lattice): InputError =>
  new InputError(
    `The winding method finds no β* at L = ${model.size[0]}: windings are too rare to see, as in a gapped phase. ` +
      'Try smaller sizes, or --method gap.',
  );

const guessFrom = ({ root, size: smaller }: Surveyed, size: number): Estimate => ({
  mean: root.mean + Math.log(size / smaller),
  error: Math.hypot(root.error, SIZE_DRIFT / smaller),
});

/** The pilots of a large size are short, so the size before it improves them, unless they contradict it. */
const combine = (found: Estimate, guess?: Estimate): Estimate =>
  !guess || Math.abs(zScore(found, guess)) > 2 ? found : weightedMean([found, guess]);

async function productionOf(
  planner: Planner,
  surveyed: readonly Surveyed[],
  unresolved: readonly number[],
): Promise<Plan<WindingNotes>> {
  const shares = sharesOf(surveyed, defaultForm(surveyed[0].lattice));
  const runs: PlannedRun[] = [];
  for (const [index, { lattice, root }] of surveyed.entries()) {
    // Four digits make a β that can be typed.
    const taskAt = (offset: number) => windingTask(lattice.model, portable(Math.exp(root.mean + offset), 4));
    const thermalization = await findThermalization(planner, taskAt(0));
    const spread = Math.min(Math.max(SIDE.spread, 4 * root.error), SIDE.widest);
    const side = { thermalization, share: SIDE.share * shares[index], sweepFraction: SIDE.sweepFraction };
    runs.push(
      { task: taskAt(0), thermalization, share: (1 - 2 * SIDE.share) * shares[index] },
      { task: taskAt(-spread), ...side },
      { task: taskAt(spread), ...side },
    );
  }
  return { runs, notes: { unresolved } };
}
