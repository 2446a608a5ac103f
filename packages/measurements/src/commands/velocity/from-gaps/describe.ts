import { label, type Content } from '@magnon/definition';
import { readFields, type Source } from '@magnon/readers';
import { describeFailed } from '../../../shared/figures/diagnostics.js';
import { scalingFigures } from '../../../shared/figures/extrapolation.js';
import { quantityOf } from '../../../shared/figures/parts.js';
import { gapsSection } from '../../../shared/gaps/describe.js';
import { velocityContent } from '../describe.js';
import { gapVelocityResult } from './analyze.js';
import { describeMomentumFit, limitFigures, momentumTable } from './limit-figures.js';

/** What the estimators give beside the velocity, each extrapolated in 1/L. */
const COMPANIONS = [
  { key: 'simultaneous', title: 'Velocity at q = 2π/L', name: label`$c$ at $q$ = 2π/$L$` },
  { key: 'secondHarmonic', title: 'Velocity at q = 4π/L', name: label`$c$ at $q$ = 4π/$L$` },
  { key: 'uniform', title: 'Velocity from the gap at k = 2π/L', name: label`$c$ from Δ(2π/$L$)` },
  { key: 'rotor', title: 'Rotor gap', name: label`1/(2$χ_{⊥}$)` },
] as const;

const FORMULAS = new Map([
  ['chain', '[Δ(q) − Δ(0)]/q'],
  ['gapped', '√[Δ(q)² − Δ(0)²]/q'],
]);

const SCALED_GAP = { name: 'scaledGap', label: label`$N$Δ(afm) / 2` };

export function describeGapVelocity(source: Source): Content {
  const result = readFields(gapVelocityResult, source);
  const { velocity, estimator, sizes, fixedMomentum } = result;
  const companions = COMPANIONS.flatMap((companion) => {
    const scaling = result[companion.key];
    return scaling ? { ...companion, scaling } : [];
  });
  const main = fixedMomentum
    ? {
        headline: quantityOf(
          'velocity',
          label`$c$`,
          velocity,
          'L → ∞ at fixed q, then q → 0; statistical and systematic errors',
        ),
        notes: [describeMomentumFit(fixedMomentum.extrapolation)],
        figures: limitFigures(fixedMomentum, velocity, result.simultaneous),
      }
    : velocityContent(result);
  const columns = companions.filter(({ key }) => key !== 'simultaneous');
  const noteOf = ({ key, scaling }: (typeof companions)[number]) => {
    if (!scaling.extrapolation) return 'not extrapolated';
    return key === 'simultaneous' && estimator === 'critical'
      ? 'the wrong order of limits: too high at a critical point'
      : undefined;
  };
  return {
    subject: `Velocity from gaps (${estimator} estimator)`,
    headline: [
      ...main.headline,
      ...companions.flatMap((one) => quantityOf(one.key, one.name, one.scaling.value, noteOf(one))),
    ],
    notes: [
      `Estimator: ${estimator}. c = ${FORMULAS.get(estimator) ?? 'Δ(q)/q'}, with q from ${estimator === 'easy-plane' ? 'k = 0' : 'the ordering momentum'}.`,
      ...main.notes,
    ],
    details: [
      {
        header: [
          label`$L$`,
          label`$c(L)$ at $q$ = 2π/$L$`,
          ...columns.map(({ key, name }) => (key === 'rotor' ? SCALED_GAP.label : name)),
          label`$E_{0}/N$`,
          'Failed checks',
        ],
        rows: sizes.map((one) => [
          one.size,
          one.velocity,
          ...columns.map(({ scaling }) => scaling.points.find(({ size }) => size === one.size)?.value),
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
