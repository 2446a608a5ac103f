import type { GapVelocityResult } from '@magnon/measurements';
import * as z from 'zod/mini';
import { label, type Label } from '../figure/label.js';
import type { Content, Quantity } from '../page/section.js';
import { describeFailed } from './diagnostics.js';
import { scalingFigures, sizeFit, type Scaling } from './extrapolation.js';
import { gapsSection, measuredGap } from './gaps.js';
import { fixedMomentumLimit, limitFigures, momentumTable } from './limits.js';
import { estimate, number, read, schemaOf, some, type Source } from './schema.js';
import { velocityContent, velocityFields } from './velocity.js';

const sizeSeries = z.optional(
  z.pipe(
    z.object({
      value: estimate,
      points: z.array(z.object({ size: number, value: estimate })),
      extrapolation: z.optional(sizeFit),
    }),
    z.transform(({ value, points, extrapolation }): Scaling => ({
      points,
      fit: extrapolation,
      limit: value,
    })),
  ),
);

const schema = schemaOf<GapVelocityResult>()(
  z.object({
    ...velocityFields,
    estimator: z.string(),
    sizes: some(z.object({ size: number, velocity: estimate, energy: estimate, gaps: z.array(measuredGap) })),
    fixedMomentum: z.optional(fixedMomentumLimit),
    simultaneous: sizeSeries,
    secondHarmonic: sizeSeries,
    uniform: sizeSeries,
    rotor: sizeSeries,
  }),
);

/** What the estimators give beside the velocity, each extrapolated in 1/L. */
const COMPANIONS = [
  { key: 'simultaneous', title: 'Velocity at q = 2π/L', name: label`$c$ at $q$ = 2π/$L$` },
  { key: 'secondHarmonic', title: 'Velocity at q = 4π/L', name: label`$c$ at $q$ = 4π/$L$` },
  { key: 'uniform', title: 'Velocity from the gap at k = 2π/L', name: label`$c$ from Δ(2π/$L$)` },
  { key: 'rotor', title: 'Rotor gap', name: label`1/(2$χ_{⊥}$)` },
] as const;

const SCALED_GAP = { name: 'scaledGap', label: label`$N$Δ(afm) / 2` };

export function gapVelocityContent(source: Source): Content {
  const result = read(schema, source);
  const { velocity, estimator, sizes, fixedMomentum } = result;
  const companions = COMPANIONS.flatMap((companion) => {
    const scaling = result[companion.key];
    return scaling ? { ...companion, scaling } : [];
  });
  const main = fixedMomentum
    ? {
        headline: [
          quantity(
            'velocity',
            label`$c$`,
            velocity,
            'L → ∞ at fixed q, then q → 0; statistical and systematic errors',
          ),
        ],
        figures: limitFigures(fixedMomentum, velocity, result.simultaneous),
      }
    : velocityContent(result);
  const noteOf = ({ key, scaling }: (typeof companions)[number]) => {
    if (!scaling.fit) return 'not extrapolated';
    return key === 'simultaneous' && estimator === 'critical'
      ? 'the wrong order of limits: too high at a critical point'
      : undefined;
  };
  return {
    subject: `Velocity from gaps (${estimator} estimator)`,
    headline: [
      ...main.headline,
      ...companions.map((one) => quantity(one.key, one.name, one.scaling.limit, noteOf(one))),
    ],
    details: [
      {
        header: [label`$L$`, label`$c(L)$`, label`$E_{0}/N$`, 'Failed checks'],
        rows: sizes.map((one) => [
          one.size,
          one.velocity,
          one.energy,
          describeFailed([...new Set(one.gaps.flatMap(({ failed }) => failed ?? []))]),
        ]),
      },
      ...(fixedMomentum ? [momentumTable(fixedMomentum)] : []),
    ],
    figures: [
      ...main.figures,
      ...companions.flatMap(({ key, title, name, scaling }) =>
        scalingFigures(key, title, key === 'rotor' ? SCALED_GAP : { name: 'velocity', label: name }, scaling),
      ),
    ],
    parts: sizes.map(({ size, gaps }) => gapsSection(`size ${size}`, `The gaps at L = ${size}`, gaps)),
  };
}

const quantity = (key: string, name: Label, value: Quantity['value'], note?: string): Quantity => ({
  key,
  name,
  value,
  note,
});
