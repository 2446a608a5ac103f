import {
  curve,
  estimateText,
  formatNumber,
  label,
  pointAt,
  type Axis,
  type Label,
  type Point,
  type Series,
} from '@magnon/definition';
import type { temperatureFit } from '@magnon/fitting';
import type { Estimate } from '@magnon/statistics';
import * as z from 'zod/mini';
import { describeQuality } from '../../shared/figures/diagnostics.js';
import { describeWeight } from '../../shared/figures/extrapolation.js';
import type { pointSchema } from './point.js';

export type ThermoPoint = z.output<typeof pointSchema>;

export type TemperatureFit = z.output<typeof temperatureFit>;

export const TEMPERATURE: Axis = { name: 'temperature', label: label`$T$`, including: [0] };

export const temperatureLabel = (temperature: number): Label => label`$T$ = ${formatNumber(temperature, 3)}`;

export const over = ({ mean, error }: Estimate, divisor: number): Estimate => ({
  mean: mean / divisor,
  error: error / divisor,
});

export function describeFit(fit: TemperatureFit): string {
  const hottest = formatNumber(fit.points[fit.points.length - 1].temperature, 3);
  const parameters = Object.entries(fit.parameters).map(
    ([name, value]) => `${name} = ${estimateText(value)}`,
  );
  return `Fit of ${fit.form} to T ≤ ${hottest}: ${[describeQuality(fit), ...parameters].join(', ')}.${describeWeight(fit)}`;
}

export const temperatureResiduals = ({ points, degreesOfFreedom }: TemperatureFit): Point[] =>
  degreesOfFreedom > 0 ? points.map(({ temperature, residual }) => ({ x: temperature, y: residual })) : [];

/** A quantity against T, and its fit. With a name they form one group, and one entry of the legend. */
export function temperatureSeries(
  all: readonly ThermoPoint[],
  valueOf: (point: ThermoPoint) => Estimate,
  fit?: TemperatureFit,
  own?: { readonly label: Label; readonly group: number },
): Series[] {
  const isFitted = (point: ThermoPoint) =>
    !fit || fit.points.some(({ temperature }) => temperature === point.temperature);
  const pointsOf = (fitted: boolean) =>
    all
      .filter((point) => isFitted(point) === fitted)
      .map((point) => pointAt(point.temperature, valueOf(point)));
  const line = fit?.curve.map(({ temperature, value }) => ({ x: temperature, y: value })) ?? [];
  const silent = own && { ...own, unlisted: true };
  return [
    { kind: 'data', label: 'QMC', points: pointsOf(true), group: 0, ...own },
    { kind: 'unfitted', label: 'not fitted', points: pointsOf(false), group: 0, ...silent },
    { ...curve('fit', line), ...silent },
  ];
}
