import {
  curve,
  estimateText,
  formatNumber,
  guide,
  label,
  pointAt,
  position,
  type Axis,
  type Figure,
  type Label,
} from '@magnon/definition';
import { scaled } from '../../shared/estimators/estimates.js';
import { describeQuality, residualFigure } from '../../shared/figures/diagnostics.js';
import { residualsOf } from '../../shared/figures/extrapolation.js';
import type { Thermo } from './analyze.js';
import { TEMPERATURE, temperatureSeries } from './temperature-figures.js';

const COUPLING: Axis = { name: 'g', label: label`$g$` };

const couplingLabel = (g: number): Label => label`$g$ = ${formatNumber(g, 8)}`;

/** χ(T) at several couplings, and where its intercept vanishes. */
export function couplingFigures({ couplings = [], couplingFit, criticalCoupling }: Thermo): Figure[] {
  const fitOf = (g: number) => couplingFit?.points.find((point) => point.g === g)?.fit;
  const ratios: Figure = {
    name: 'couplings ratio',
    title: 'Susceptibility over temperature at each coupling',
    caption:
      'Per unit cell. As T falls it rises in the ordered phase and sinks in the gapped one. The lines only join the points.',
    x: TEMPERATURE,
    y: { name: 'susceptibilityOverTemperature', label: label`$χ/T$` },
    series: couplings.map(({ g, temperatures }, group) => ({
      kind: 'joined',
      label: couplingLabel(g),
      points: temperatures.map(({ temperature, susceptibility }) =>
        pointAt(temperature, scaled(susceptibility, 1 / temperature)),
      ),
      group,
    })),
  };
  if (!couplingFit) return [ratios];
  const { points, curve: line } = couplingFit;

  const curves: Figure = {
    name: 'couplings',
    title: 'Susceptibility at each coupling',
    caption: 'Per unit cell, with fits that leave the intercept free. Open symbols are not fitted.',
    x: TEMPERATURE,
    y: { name: 'susceptibility', label: label`$χ$` },
    series: [
      ...couplings.flatMap(({ g, temperatures }, group) =>
        temperatureSeries(temperatures, (point) => point.susceptibility, fitOf(g), {
          label: couplingLabel(g),
          group,
        }),
      ),
      guide(0),
    ],
  };
  const intercepts: Figure = {
    name: 'critical coupling',
    title: 'Intercept of the susceptibility',
    caption: `It vanishes at the critical coupling. The bars include systematic errors, which ${describeQuality(couplingFit)} leaves out.`,
    x: COUPLING,
    y: { name: 'intercept', label: label`$χ(T$ → 0)` },
    series: [
      { kind: 'data', label: 'QMC', points: points.map(({ g, value }) => pointAt(g, value)), group: 0 },
      curve(
        'fit',
        line.map(({ g, value }) => ({ x: g, y: value })),
      ),
      ...(criticalCoupling
        ? [position(label`$g_{c}$ = ${estimateText(criticalCoupling)}`, criticalCoupling)]
        : []),
      guide(0),
    ],
  };
  const ofCurves = points.map(({ g, fit }) => ({
    label: couplingLabel(g),
    points: residualsOf(fit, ({ temperature }) => temperature),
  }));
  const ofLine = [{ label: 'intercept', points: residualsOf(couplingFit, ({ g }) => g) }];
  return [intercepts, curves, ratios, residualFigure(intercepts, ofLine), residualFigure(curves, ofCurves)];
}
