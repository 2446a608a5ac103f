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
import { describeQuality, residualFigure } from '../../shared/figures/diagnostics.js';
import type { Thermo } from './analyze.js';
import { over, TEMPERATURE, temperatureResiduals, temperatureSeries } from './temperature-figures.js';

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
        pointAt(temperature, over(susceptibility, temperature)),
      ),
      group,
    })),
  };
  if (!couplingFit) return [ratios];
  const { points, curve: line } = couplingFit;
  const tested = couplingFit.degreesOfFreedom > 0 ? points : [];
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
  return [
    intercepts,
    curves,
    ratios,
    residualFigure({ ...intercepts, caption: '' }, COUPLING, [
      { label: 'intercept', points: tested.map(({ g, residual }) => ({ x: g, y: residual })) },
    ]),
    residualFigure(
      { ...curves, caption: '' },
      TEMPERATURE,
      points.map(({ g, fit }) => ({ label: couplingLabel(g), points: temperatureResiduals(fit) })),
    ),
  ];
}
