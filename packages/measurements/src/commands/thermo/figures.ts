import {
  estimateText,
  guide,
  label,
  level,
  pointAt,
  type Figure,
  type Label,
  type Series,
} from '@magnon/definition';
import { zScore, type Estimate } from '@magnon/statistics';
import { scaled } from '../../shared/estimators/estimates.js';
import { fitResiduals } from '../../shared/figures/extrapolation.js';
import { limitPoint } from '../../shared/figures/parts.js';
import type { Thermo } from './analyze.js';
import {
  describeFit,
  TEMPERATURE,
  temperatureSeries,
  type TemperatureFit,
  type ThermoPoint,
} from './temperature-figures.js';

const limit = (symbol: Label, value?: Estimate): Series[] =>
  value ? [limitPoint(label`${symbol} = ${estimateText(value).replace(/^-/, '−')}`, value)] : [];

export const interceptLabel = ({ critical }: Thermo): Label =>
  critical ? label`$χ$(0)` : label`intercept of $χ$`;

const captionOf = (fit?: TemperatureFit): string => `Per unit cell.${fit ? ` ${describeFit(fit)}` : ''}`;

const withResiduals = (figure: Figure, fit?: TemperatureFit): Figure[] => [
  figure,
  ...fitResiduals(figure, fit, ({ temperature }) => temperature),
];

export function susceptibilityFigures(result: Thermo): Figure[] {
  const { temperatures, critical, fits, predictions } = result;
  const slope = critical ? fits?.slope : undefined;
  const predicted = slope && predictions?.susceptibilitySlope;
  const ratio: Figure = {
    name: 'susceptibility over temperature',
    title: 'Susceptibility over temperature',
    caption: captionOf(slope),
    x: TEMPERATURE,
    y: { name: 'susceptibilityOverTemperature', label: label`$χ/T$ per cell` },
    series: [
      ...temperatureSeries(
        temperatures,
        (point) => scaled(point.susceptibility, 1 / point.temperature),
        slope,
      ),
      ...limit(label`$a$`, slope && result.susceptibilitySlope),
      ...(predicted ? [level(label`1/$N$ theory`, predicted, 1)] : []),
    ],
  };
  const plain: Figure = {
    name: 'susceptibility',
    title: 'Susceptibility',
    caption: `${captionOf(fits?.intercept)}${fits ? ' The intercept vanishes at a critical point.' : ''}`,
    x: TEMPERATURE,
    y: { name: 'susceptibility', label: label`$χ$ per cell`, including: [0] },
    series: [
      ...temperatureSeries(temperatures, (point) => point.susceptibility, fits?.intercept),
      ...limit(interceptLabel(result), result.susceptibilityIntercept),
    ],
  };
  return [...withResiduals(ratio, slope), ...withResiduals(plain, fits?.intercept)];
}

export function energyFigures({ temperatures, critical, fits, groundEnergy, groundRun }: Thermo): Figure[] {
  const fit = fits?.energy;
  const atZero = groundRun ? [{ temperature: 0, energy: groundRun.energy }] : [];
  const series = temperatureSeries([...atZero, ...temperatures], (point) => point.energy, fit);
  const figure: Figure = {
    name: 'energy',
    title: 'Energy',
    caption: `${captionOf(fit)}${groundRun ? ' The point at T = 0 is the ground run.' : ''}`,
    x: TEMPERATURE,
    y: { name: 'energy', label: label`$E$ per cell` },
    series: [...series, ...limit(label`$E_{0}$`, groundEnergy)],
  };
  if (!critical || !groundEnergy) return withResiduals(figure, fit);
  const coldest = Math.min(...temperatures.map(({ temperature }) => temperature));
  const excess: Figure = {
    name: 'thermal energy',
    title: 'Energy above the ground state',
    caption: 'At a critical point it is bT³, a straight line here. The bars leave out the error of E0.',
    x: { ...TEMPERATURE, logarithmic: true },
    y: { name: 'thermalEnergy', label: label`$E − E_{0}$`, logarithmic: true },
    series: series.map((one) => ({
      ...one,
      points: one.points
        .filter(({ x }) => x >= 0.9 * coldest)
        .map((point) => ({ ...point, y: point.y - groundEnergy.mean })),
    })),
  };
  return [...withResiduals(figure, fit), excess];
}

/** A result that an earlier release stored has none. */
export function heatFigures({ temperatures, meanSpecificHeats = [] }: Thermo): Figure[] {
  const direct = temperatures.flatMap(({ temperature, specificHeat }) =>
    specificHeat ? pointAt(temperature, specificHeat) : [],
  );
  if (direct.length === 0) return [];
  const slopes = meanSpecificHeats.map(({ temperature, specificHeat }) => pointAt(temperature, specificHeat));
  const series: Series[] = [
    { kind: 'data', label: 'fluctuations', points: direct, group: 0 },
    { kind: 'data', label: label`slope of $E$`, points: slopes, group: 1 },
  ];
  return [
    {
      name: 'specific heat',
      title: 'Specific heat',
      caption: 'Per unit cell. A slope is the mean of C between two temperatures, and is drawn midway.',
      x: TEMPERATURE,
      y: { name: 'specificHeat', label: label`$C$ per cell`, including: [0] },
      series: series.filter(({ points }) => points.length > 0),
    },
  ];
}

/** How the smaller lattice that checks each temperature differs from the one that is used. */
export function sizeCheckFigure(temperatures: readonly ThermoPoint[]): Figure {
  const seriesOf = (name: 'susceptibility' | 'energy', group: number): Series => {
    const points = temperatures.flatMap(({ temperature, smaller, [name]: value }) =>
      smaller ? { x: temperature, y: zScore(smaller[name], value) } : [],
    );
    return { kind: 'data', label: name, points, group };
  };
  return {
    name: 'size check',
    title: 'Finite-size check',
    caption:
      'A smaller lattice against the one that is used. Inside the band, the two agree. Outside it the larger one may still be large enough, unless the table marks it.',
    diagnostic: true,
    x: TEMPERATURE,
    y: { name: 'difference', label: label`(smaller − larger lattice) / $σ$`, including: [-3, 3] },
    series: [seriesOf('susceptibility', 0), seriesOf('energy', 1), guide(0, 2)],
  };
}
