import * as z from 'zod/mini';
import { level, type Figure } from '../figure/figure.js';
import { label } from '../figure/label.js';
import type { Content } from '../page/section.js';
import { INVERSE_SIZE, scalingSeries, VELOCITY_AT_SIZE } from './extrapolation.js';
import { gapVelocityContent } from './gap-velocity.js';
import { hydrodynamicContent } from './hydrodynamic.js';
import { DocumentError, estimate, number, read, some, type Source } from './schema.js';
import { scalingOf, velocityFields } from './velocity.js';
import { windingContent } from './winding.js';

const METHODS = new Map([
  ['winding', windingContent],
  ['gap', gapVelocityContent],
  ['hydrodynamic', hydrodynamicContent],
  ['all', comparisonContent],
]);

/** The result of `velocity`. */
export function methodContent(source: Source, method: unknown): Content {
  const content = METHODS.get(String(method));
  if (content) return content(source);
  throw new DocumentError(`The method "${method}" is not one of ${[...METHODS.keys()].join(', ')}.`);
}

const comparison = z.object({
  best: z.string(),
  methods: some(z.looseObject({ method: z.string(), refused: z.optional(z.string()) })),
});
const measurement = z.object({
  ...velocityFields,
  fixedMomentum: z.optional(z.unknown()),
  sizes: some(z.object({ size: number, velocity: estimate })),
});

function comparisonContent(source: Source): Content {
  const { best, methods } = read(comparison, source);
  const measured = methods.flatMap((value, index) => {
    const own = { value, path: `${source.path}methods[${index}].` };
    const { method, refused } = value;
    return refused === undefined
      ? { method, ...read(measurement, own), content: methodContent(own, method) }
      : [];
  });
  const figure: Figure = {
    name: 'methods',
    title: 'The methods side by side',
    caption:
      'The points at 1/L = 0 are the limits, with their systematic errors. Open symbols are not fitted.',
    x: INVERSE_SIZE,
    y: VELOCITY_AT_SIZE,
    series: measured.flatMap((one, group) => [
      ...scalingSeries(scalingOf(one), one.method, group),
      // That limit is not the one of c(L).
      ...(one.fixedMomentum
        ? [level(label`${one.method}, $L$ → ∞ before $q$ → 0`, one.velocity, group)]
        : []),
    ]),
  };
  return {
    subject: 'Velocity by all methods',
    headline: measured.map(({ method, velocity, content }) => ({
      key: `velocity ${method}`,
      name: label`$c$ (${method})`,
      value: velocity,
      note: content.headline?.[0].note ?? (method === best ? 'the most precise' : undefined),
    })),
    figures: [figure],
    parts: measured.map(({ method, content }) => ({ ...content, name: method, title: content.subject })),
  };
}
