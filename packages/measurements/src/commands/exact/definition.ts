import {
  about,
  betaParameters,
  defineCalculation,
  modelOf,
  modelParameters,
  parameter,
  types,
  type Tools,
} from '@magnon/definition';
import type { Findings } from '@magnon/driver';
import { exactCorrelators, exactGroundState, exactThermal, validateExactSize } from '@magnon/exact';
import {
  buildAnyLattice,
  formatMomentum,
  InputError,
  parseMomentum,
  type Lattice,
  type Momentum,
} from '@magnon/lattice';
import type { Estimate } from '@magnon/statistics';
import type * as z from 'zod/mini';
import { momenta } from '../../shared/gaps/parameters.js';
import { describeExact, schema } from './describe.js';

/** `observables` and `correlators` are those at a given β, and the rest is of the ground state. Every error is 0. */
export type ExactResult = z.output<typeof schema> & Findings;

/** The observables that a graph lacks. */
const DIRECTED = ['susceptibilityQ', 'windingX2', 'windingDifference', 'stiffness'];
/** Those that need ordering signs, which a frustrated model lacks. */
const STAGGERED = ['structureFactor', 'structureFactorX', 'binderRatio'];

const exactly = (mean: number): Estimate => ({ mean, error: 0 });

function thermalPart(lattice: Lattice, beta: number, chosen: readonly Momentum[], { onProgress }: Tools) {
  const { model } = lattice;
  const stage = (name: string) => ({ onProgress: (fraction: number) => onProgress?.(name, fraction) });
  const entries = Object.entries(exactThermal(model, [beta], stage('thermal values'))[0])
    .filter(([name]) => !(model.cell.graph && DIRECTED.includes(name)))
    .filter(([name]) => !(lattice.frustratedCycle && STAGGERED.includes(name)))
    .map(([name, value]) => [name, exactly(value)] as const);
  const observables = Object.fromEntries(entries);
  if (chosen.length === 0) return { observables };
  const correlators = exactCorrelators(model, beta, chosen, stage('correlators')).map(
    ({ times, means }, index) => ({
      k: formatMomentum(lattice, chosen[index]),
      times: [...times],
      means: [...means],
    }),
  );
  return { observables, correlators };
}

function groundPart(lattice: Lattice, chosen: readonly Momentum[]) {
  const found = exactGroundState(lattice.model, chosen);
  const gaps = found.gaps.map(({ gap, structureFactor, lowestWeight }, index) => ({
    k: formatMomentum(lattice, chosen[index]),
    gap: exactly(gap),
    structureFactor: exactly(structureFactor),
    lowestWeight: exactly(lowestWeight),
  }));
  return { energy: exactly(found.energy), gaps, warnings: [] };
}

/** The energy and a correlator have a meaning even where a gap has none. */
function groundPartIfAny(lattice: Lattice, chosen: readonly Momentum[]) {
  try {
    return groundPart(lattice, chosen);
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    return { ...groundPart(lattice, []), warnings: [`The gaps are left out. ${error.message}`] };
  }
}

/** Exact values on a small lattice. */
export const exact = defineCalculation({
  name: 'exact',
  summary:
    'Diagonalize exactly: thermal values and G(k,τ) up to 2¹⁶ states, ground state and gaps up to 2²⁴.',
  examples: [
    'magnon exact --lattice chain --size 12 --beta 4',
    'magnon exact --lattice square --size 4 --k pi,pi --k afm+1',
    'magnon exact --lattice chain --size 6 --spin 1 --delta 0.5 --beta 4 --k pi',
  ],
  parameters: {
    ...modelParameters,
    delta: parameter(types.real, 'the anisotropy Δ of every bond', { automatic: "1, or the file's" }),
    ...betaParameters('the inverse temperature', { unit: '1/J', automatic: 'the ground state' }),
    k: parameter(
      momenta,
      'a transferred momentum for a gap, and with --beta for G(k,τ): pi,pi or 1,0 or afm+1',
    ),
  },
  prepare({ beta, k, ...choice }, context) {
    const model = modelOf(choice, context);
    validateExactSize(model, beta === undefined ? 'ground' : 'thermal');
    const lattice = buildAnyLattice(model);
    const chosen = (k ?? []).map((text) => about('k', () => parseMomentum(lattice, text)));
    return {
      parameters: { size: model.size.join('x'), boundary: model.boundary },
      async compute(tools): Promise<ExactResult> {
        if (beta === undefined) return groundPartIfAny(lattice, chosen);
        return {
          ...thermalPart(lattice, beta, chosen, tools),
          ...(k ? groundPartIfAny(lattice, chosen) : { warnings: [] }),
        };
      },
    };
  },
  result: schema,
  describe: describeExact,
});
