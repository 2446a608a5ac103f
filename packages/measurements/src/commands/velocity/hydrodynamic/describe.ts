import { guide, label, pointAt, type Content, type Figure } from '@magnon/definition';
import { readFields, type Source } from '@magnon/readers';
import * as z from 'zod/mini';
import { symbolOf } from '../../../shared/estimators/observables.js';
import { describeFailed } from '../../../shared/figures/diagnostics.js';
import { diagnosticsOfSizes, INVERSE_SIZE } from '../../../shared/figures/extrapolation.js';
import { velocityContent } from '../describe.js';
import { hydrodynamicResult } from './analyze.js';
import type { hydrodynamicSize } from './size.js';

type HydrodynamicSize = z.output<typeof hydrodynamicSize>;

const INGREDIENTS = { stiffness: 'Spin stiffness', susceptibilityQ: 'Susceptibility at q = 2π/L' };

export function describeHydrodynamic(source: Source): Content {
  const result = readFields(hydrodynamicResult, source);
  const { sizes } = result;
  const content = velocityContent(result);
  const ingredients = ['stiffness', 'susceptibilityQ'] as const;
  return {
    subject: 'Hydrodynamic velocity',
    ...content,
    details: [
      {
        header: [
          label`$L$`,
          label`$β$`,
          ...ingredients.map(symbolOf),
          label`$c(L)$`,
          label`Colder $β$`,
          label`Its $c(L)$`,
          'Failed checks',
        ],
        rows: sizes.map((one) => [
          one.size,
          one.beta,
          ...ingredients.map((name) => one[name]),
          one.velocity,
          one.colder?.beta,
          one.colder?.velocity,
          describeFailed(one.failed),
        ]),
      },
    ],
    figures: [
      ...content.figures,
      ...ingredients.map((name) => ingredientFigure(name, sizes)),
      temperatureFigure(sizes),
      ...diagnosticsOfSizes('c(L)', sizes),
    ],
  };
}

const ingredientFigure = (name: keyof typeof INGREDIENTS, sizes: readonly HydrodynamicSize[]): Figure => ({
  name,
  title: INGREDIENTS[name],
  caption: 'Per site, from the z component and with no factor 3/2. The line only joins the points.',
  x: INVERSE_SIZE,
  y: { name, label: symbolOf(name) },
  series: [
    { kind: 'joined', label: 'QMC', points: sizes.map((one) => pointAt(1 / one.size, one[name])), group: 0 },
  ],
});

function temperatureFigure(sizes: readonly HydrodynamicSize[]): Figure {
  const points = sizes.flatMap(({ size, velocity, colder }) =>
    colder
      ? {
          x: 1 / size,
          y: colder.velocity.mean - velocity.mean,
          error: Math.hypot(colder.velocity.error, velocity.error),
        }
      : [],
  );
  return {
    name: 'temperature check',
    title: 'Convergence in β',
    caption: 'The change of c(L) in an independent, colder run. It must vanish within its error.',
    diagnostic: true,
    x: INVERSE_SIZE,
    y: { name: 'velocityChange', label: label`change of $c(L)$` },
    series: [{ kind: 'data', label: 'colder − main run', points, group: 0 }, guide(0)],
  };
}
