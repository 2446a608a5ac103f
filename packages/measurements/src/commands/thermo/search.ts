import { portable, type Planner } from '@magnon/driver';
import { sweepWork } from '@magnon/engine';
import { InputError, type Model } from '@magnon/lattice';
import { energyScale } from '../../shared/planning/energy-scales.js';
import { findChange, meanOf, MOST_DOUBLINGS, runPilots, windingTask } from '../../shared/planning/pilots.js';

type ModelAt = (size: number, g: number) => Model;

/** The first βJ of the search, its last, and the cells per direction for each unit of βJ. */
const SCALES = { first: 2, last: 16, cellsPerBeta: 8 };
/** A pilot gives ⟨M_z²⟩ to about 2%, which places g_c to a fraction of the spread below. */
const PILOT = { chains: 4, sweeps: 128 };
/** The pilots that refine the bracket are this many times as long. */
const REFINING_EFFORT = 3;
/** The critical region has this half-width in ln g at the first β, and narrows as β^(−1/ν) with the O(3) exponent. */
const SPREAD = { first: 0.02, exponent: 1 / 0.71 };
/** The part of a time budget that a colder step may take, and the operator updates that it may take without one. */
const ALLOWANCE = { part: 0.08, counted: 1e8 };

/**
 * Three couplings around the critical one, from pilots alone. At a fixed L/β, ⟨M_z²⟩ = χN/β grows with the scale in
 * an ordered phase, falls in a gapped one, and stays at a critical point. The change of sign is bracketed from
 * `start`, on the premise that a larger g opens the gap, and then followed to lower T while the budget allows.
 */
export async function searchCouplings(planner: Planner, modelAt: ModelAt, start: number): Promise<number[]> {
  const tasksAt = (logG: number, scale: number) =>
    [scale, 2 * scale].map((beta) => {
      const model = modelAt(SCALES.cellsPerBeta * beta, portable(Math.exp(logG)));
      return windingTask(model, beta / energyScale(model.cell));
    });
  const growthAt = async (logG: number, scale: number, effort = 1) => {
    const pilots = await runPilots(planner, tasksAt(logG, scale), effort * PILOT.sweeps, PILOT.chains);
    const [small, large] = pilots.map((record) => meanOf(record, 'windingTau2'));
    // Deep in a gapped phase both may be zero.
    return large > 0 ? Math.log(large / small) : -Infinity;
  };
  const spreadAt = (scale: number) => SPREAD.first * (SCALES.first / scale) ** SPREAD.exponent;
  const allowance = planner.affordable ? ALLOWANCE.part * planner.affordable : ALLOWANCE.counted;
  const costOf = (logG: number, scale: number) =>
    2 * PILOT.chains * REFINING_EFFORT * PILOT.sweeps * sweepWork(tasksAt(logG, scale)[1]);

  const signAt = async (logG: number) => ((await growthAt(logG, SCALES.first)) > 0 ? -1 : 1);
  let root = await findChange(signAt, Math.log(start), 4 * SPREAD.first);
  if (!Number.isFinite(root)) {
    const [from, to] = [start, start * 2 ** (Math.sign(root) * MOST_DOUBLINGS)].map((g) =>
      Number(g.toPrecision(3)),
    );
    throw new InputError(
      `No critical coupling was found: the lattice seems ${root > 0 ? 'ordered' : 'gapped'} from g = ${from} to ${to}. ` +
        'The search needs a g that destroys the order as it grows.',
    );
  }
  for (let scale = SCALES.first; ; scale *= 2) {
    const reach = 2 * spreadAt(scale);
    const below = await growthAt(root - reach, scale, REFINING_EFFORT);
    const above = await growthAt(root + reach, scale, REFINING_EFFORT);
    // The zero of the line through the two, but no farther than twice their reach.
    const step = (below + above) / (below - above);
    if (below > above && Number.isFinite(step)) root += reach * Math.max(-2, Math.min(2, step));
    if (scale < SCALES.last && costOf(root, 2 * scale) <= allowance) continue;
    // Five digits make a g that can be typed.
    return [-1, 0, 1].map((side) => portable(Math.exp(root + side * spreadAt(scale)), 5));
  }
}
