import {
  curve,
  estimateText,
  guide,
  label,
  pointAt,
  position,
  type Axis,
  type Content,
  type Figure,
  type Series,
} from '@magnon/definition';
import { readFields, type Source } from '@magnon/readers';
import * as z from 'zod/mini';
import { diagnosticsOfSizes, sizeLabel } from '../../../shared/figures/extrapolation.js';
import { sizeTable } from '../../../shared/figures/table.js';
import { directedContent, shapesText } from '../directions/describe.js';
import { windingResult } from './analyze.js';
import type { windingSize } from './size.js';

type WindingSize = z.output<typeof windingSize>;

const SCALED_BETA: Axis = { name: 'betaOverSize', label: label`$β/L$` };
const RELATIVE_BETA: Axis = { name: 'betaOverBetaStar', label: label`$β/β*$` };

export const describeWinding = (source: Source): Content => ({
  subject: 'Velocity from winding numbers',
  ...directedContent(readFields(windingResult, source), (sizes, along) => ({
    table: sizeTable(sizes, [
      ['Shapes', shapesText],
      [label`$β*$`, ({ betaStar }) => betaStar],
      [label`$⟨W^{2}⟩$`, ({ windingSquared }) => windingSquared],
      [label`$c(L)$`, ({ velocity }) => velocity],
    ]),
    figures: [
      differenceFigure(sizes, along),
      ...sizes.map((size) => crossingFigure(size, along)),
      ...diagnosticsOfSizes('the ratio of the windings near β*', sizes),
    ],
  })),
});

/** ⟨W²⟩ along a direction. One that is no axis is called n. */
const squaredWinding = (along = 'x') =>
  label`$⟨W$${[{ text: along.length === 1 ? along : 'n', italic: true, script: 'sub' }]}$^{2}⟩$`;

/** Where the directions differ, the sizes have other proportions, and only β* brings their curves together. */
const differenceFigure = (sizes: readonly WindingSize[], along?: string): Figure => ({
  name: 'winding difference',
  title: 'Difference of the winding numbers',
  caption: 'Space and time are equivalent where it vanishes. The lines only join the points.',
  x: along ? RELATIVE_BETA : SCALED_BETA,
  y: { name: 'windingDifference', label: label`${squaredWinding(along)}$ − ⟨W_{τ}^{2}⟩$` },
  series: [
    ...sizes.map(({ size, betaStar, points }, group): Series => ({
      kind: 'joined',
      label: sizeLabel(size),
      points: points.map(({ beta, windingDifference }) =>
        pointAt(beta / (along ? betaStar.mean : size), windingDifference),
      ),
      group,
    })),
    guide(0),
  ],
});

const crossingFigure = ({ size, betaStar, points, curve: fitted }: WindingSize, along?: string): Figure => ({
  name: `crossing ${size}`,
  title: `Winding crossing at L = ${size}`,
  caption: 'A polynomial in ln β is fitted to the logarithm of the ratio, and its zero is β*.',
  x: { name: 'beta', label: label`$β$` },
  y: { name: 'logRatio', label: label`ln(${squaredWinding(along)}$ / ⟨W_{τ}^{2}⟩$)` },
  series: [
    {
      kind: 'data',
      label: sizeLabel(size),
      points: points.map((one) => pointAt(one.beta, one.logRatio)),
      group: 0,
    },
    curve(
      'fit',
      fitted.map(({ beta, logRatio }) => ({ x: beta, y: logRatio })),
    ),
    position(label`$β*$ = ${estimateText(betaStar)}`, betaStar),
    guide(0),
  ],
});
