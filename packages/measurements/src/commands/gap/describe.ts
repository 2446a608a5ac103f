import type { About, Content } from '@magnon/definition';
import * as z from 'zod/mini';
import { energyOf, figuresOf, gapOf, notesOn, tableOf } from '../../shared/gaps/describe.js';
import type { gapSchema } from '../../shared/gaps/method.js';

export function describeGaps({ energy, gaps }: z.output<typeof gapSchema>, { parameters }: About): Content {
  const { k: asked, method } = parameters;
  // A momentum such as afm+1 keeps the name that it was asked by, which is the same at every size of a scan.
  const names =
    Array.isArray(asked) && asked.length === gaps.length ? asked.map(String) : gaps.map(({ k }) => k);
  const headline = gaps.map(({ gap }, index) => gapOf(names[index], gap));
  return {
    subject: `Triplet gaps by ${method ?? 'fit'}`,
    headline: [...headline, energyOf(energy)],
    details: [tableOf(gaps)],
    notes: notesOn(gaps[0].projection),
    figures: figuresOf(gaps),
  };
}
