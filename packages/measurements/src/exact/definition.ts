import {
  about,
  betaParameters,
  defineCalculation,
  estimate,
  label,
  modelOf,
  modelParameters,
  parameter,
} from '@magnon/definition';
import type { Findings } from '@magnon/driver';
import { buildLattice, formatMomentum, parseMomentum, type Model } from '@magnon/lattice';
import type { Estimate } from '@magnon/statistics';
import * as z from 'zod/mini';
import { momenta } from '../gap/parameters.js';

const schema = z.object({
  observables: z.optional(z.record(z.string(), estimate)),
  energy: z.optional(estimate),
  gaps: z.optional(
    z.array(
      z.object({
        k: z.string(),
        gap: estimate,
        structureFactor: z.optional(estimate),
        lowestWeight: z.optional(estimate),
      }),
    ),
  ),
});

/** `observables` are those at a given β, and the rest is of the ground state. Every error is 0. */
export type ExactResult = z.output<typeof schema> & Findings;

const exactly = (mean: number): Estimate => ({ mean, error: 0 });

async function thermalPart(model: Model, beta: number) {
  const { exactThermal } = await import('@magnon/exact');
  const entries = Object.entries(exactThermal(model, [beta])[0]).map(
    ([name, value]) => [name, exactly(value)] as const,
  );
  return { observables: Object.fromEntries(entries) };
}

async function groundPart(model: Model, texts: readonly string[] = []) {
  const { exactGroundState } = await import('@magnon/exact');
  const lattice = buildLattice(model);
  const chosen = texts.map((text) => parseMomentum(lattice, text));
  const found = exactGroundState(model, chosen);
  const gaps = found.gaps.map(({ gap, structureFactor, lowestWeight }, index) => ({
    k: formatMomentum(lattice, chosen[index]),
    gap: exactly(gap),
    structureFactor: exactly(structureFactor),
    lowestWeight: exactly(lowestWeight),
  }));
  return { energy: exactly(found.energy), gaps };
}

/** Exact values on a small lattice. */
export const exact = defineCalculation({
  name: 'exact',
  summary: 'Diagonalize exactly: thermal observables up to 16 sites, ground state and gaps up to 24.',
  examples: [
    'magnon exact --lattice chain --size 12 --beta 4',
    'magnon exact --lattice square --size 4 --k pi,pi --k afm+1',
  ],
  parameters: {
    ...modelParameters,
    ...betaParameters('the inverse temperature', { unit: '1/J', automatic: 'the ground state' }),
    k: parameter(momenta, 'a transferred momentum for a gap: pi,pi or 1,0 or afm+1'),
  },
  prepare({ beta, k, ...choice }, context) {
    const model = modelOf(choice, context);
    // A momentum is read first, so that a slip in it is not found after minutes of work.
    for (const text of k ?? []) about('k', () => parseMomentum(buildLattice(model), text));
    return {
      parameters: { size: model.size.join('x'), boundary: model.boundary },
      compute: async (): Promise<ExactResult> => ({
        ...(beta !== undefined && (await thermalPart(model, beta))),
        ...((beta === undefined || k) && (await groundPart(model, k))),
        warnings: [],
      }),
    };
  },
  result: schema,
  describe: ({ observables, energy, gaps = [] }, { parameters }) => ({
    subject: 'Exact values',
    headline: energy
      ? [{ key: 'energy', name: label`$E_{0}/N$`, value: energy, note: 'the ground-state energy per site' }]
      : [],
    summary: observables && {
      header: ['Observable', `Exact value at β = ${parameters.beta}`],
      rows: Object.entries(observables),
    },
    details:
      gaps.length > 0
        ? [
            {
              header: [label`$k$`, 'Gap', 'Structure factor', 'Share of the lowest level'],
              rows: gaps.map(({ k, gap, structureFactor, lowestWeight }) => [
                k,
                gap,
                structureFactor,
                lowestWeight,
              ]),
            },
          ]
        : [],
    figures: [],
  }),
});
