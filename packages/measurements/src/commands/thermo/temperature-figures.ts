import { formatNumber, label, pointAt, type Axis, type Label, type Series } from '@magnon/definition';
import type { temperatureFit } from '@magnon/fitting';
import type { Estimate } from '@magnon/statistics';
import * as z from 'zod/mini';
import { describeFitTo } from '../../shared/figures/extrapolation.js';
import { fittedSeries } from '../../shared/figures/parts.js';
import type { pointSchema } from './point.js';

export type ThermoPoint = z.output<typeof pointSchema>;

export type TemperatureFit = z.output<typeof temperatureFit>;

export const TEMPERATURE: Axis = { name: 'temperature', label: label`$T$`, including: [0] };

export const temperatureLabel = (temperature: number): Label => label`$T$ = ${formatNumber(temperature, 3)}`;

export const describeFit = (fit: TemperatureFit): string =>
  describeFitTo(fit, `T ≤ ${formatNumber(fit.points[fit.points.length - 1].temperature, 3)}`);

/** A quantity against T, and its fit. With a name they form one group, and one entry of the legend. */
export function temperatureSeries<Point extends { readonly temperature: number }>(
  all: readonly Point[],
  valueOf: (point: Point) => Estimate,
  fit?: TemperatureFit,
  own?: { readonly label: Label; readonly group: number },
): Series[] {
  return fittedSeries(
    all.map((point) => pointAt(point.temperature, valueOf(point))),
    (at) => !fit || fit.points.some(({ temperature }) => temperature === all[at].temperature),
    fit?.curve.map(({ temperature, value }) => ({ x: temperature, y: value })),
    own,
  );
}
