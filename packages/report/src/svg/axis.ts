import { formatNumber, label, type Axis, type Label } from '@magnon/definition';
import { extent, range, ticks, tickStep } from 'd3-array';
import { textWidth } from './text.js';

/** An axis with its range and ticks chosen. */
export interface Scale {
  readonly type: 'linear' | 'log';
  readonly domain: [number, number];
  readonly ticks: NonNullable<Axis['ticks']>;
  readonly label: Label;
}

/** The part of the range left free at each end. */
const PADDING = 0.05;
const TICKS = 5;
const LABEL_GAP = 5;
/** Ticks outside these powers of ten share a factor, which moves to the axis label. */
const PLAIN_POWERS = { lowest: -3, highest: 4 };
/** A range narrower than this part of its values is rounding. */
const ROUNDING = 1e-12;

const minus = (text: string): string => text.replace('-', '−');
const powerOfTen = (power: number): Label => [
  { text: '10' },
  { text: minus(String(power)), script: 'super' },
];

export function scaleOf(axis: Axis, values: readonly number[]): Scale {
  const all = [...values, ...(axis.including ?? [])];
  const scale = axis.logarithmic ? logarithmicScale(axis, all) : linearScale(axis, all);
  const domain: Scale['domain'] = [axis.from ?? scale.domain[0], scale.domain[1]];
  return { ...scale, domain, ...(axis.ticks && { ticks: axis.ticks, label: axis.label }) };
}

/** An axis that ends exactly at these two values. */
export function scaleBetween(axis: Axis, [low, high]: Scale['domain']): Scale {
  const scale = scaleOf(axis, [low, high]);
  return { ...scale, domain: [low, high], ticks: scale.ticks.filter(({ at }) => at >= low && at <= high) };
}

/** Where a value lies along a scale, from 0 to 1. */
export function shareOf({ type, domain }: Scale, value: number): number {
  const [low, high, at] = [...domain, value].map(type === 'log' ? Math.log : Number);
  return (at - low) / (high - low);
}

/** Blanks those labels of a horizontal axis that would touch their neighbour, or reach `beyond` past its end. */
export function withoutCrowding(scale: Scale, width: number, beyond: number): Scale {
  let taken = -Infinity;
  const ticks = scale.ticks.map((tick) => {
    const centre = width * shareOf(scale, tick.at);
    const half = textWidth(tick.label) / 2;
    if (centre - half < taken + LABEL_GAP || centre + half > width + beyond) return { ...tick, label: '' };
    taken = centre + half;
    return tick;
  });
  return { ...scale, ticks };
}

function padded(values: readonly number[]): [number, number] {
  const [low = 0, high = 0] = extent(values);
  const room = high - low > ROUNDING * Math.abs(high) ? PADDING * (high - low) : 0.1 * Math.abs(high) || 1;
  return [low - room, high + room];
}

function linearScale(axis: Axis, values: readonly number[]): Scale {
  const domain = padded(values);
  const leading = Math.floor(Math.log10(Math.max(...domain.map(Math.abs))));
  const power = leading < PLAIN_POWERS.lowest || leading > PLAIN_POWERS.highest ? leading : 0;
  const step = tickStep(...domain, TICKS) / 10 ** power;
  const decimals = Math.max(0, -Math.floor(Math.log10(step) + 1e-9));
  return {
    type: 'linear',
    domain,
    ticks: ticks(...domain, TICKS).map((at) => ({ at, label: minus((at / 10 ** power).toFixed(decimals)) })),
    label: power === 0 ? axis.label : label`${axis.label}  (×${powerOfTen(power)})`,
  };
}

function logarithmicScale(axis: Axis, values: readonly number[]): Scale {
  const shown = values.map((value) => Math.max(value, axis.from ?? 0)).filter((value) => value > 0);
  const [low, high] = padded(shown.map(Math.log10));
  const domain: [number, number] = [axis.from ?? 10 ** low, 10 ** high];
  const decades = range(Math.floor(low), Math.ceil(high) + 1);
  const within = (at: number) => at >= domain[0] && at <= domain[1];
  const stride = Math.ceil((high - low) / (TICKS + 2));
  const powers = decades.filter((power) => within(10 ** power) && power % stride === 0);
  const steps = decades.flatMap((power) => [1, 2, 5].map((digit) => digit * 10 ** power)).filter(within);
  const plain = (steps.length >= 3 ? steps : ticks(...domain, TICKS - 1)).map((at) => ({
    at,
    label: formatNumber(at),
  }));
  const chosen =
    high - low > 2.3 ? powers.map((power) => ({ at: 10 ** power, label: powerOfTen(power) })) : plain;
  return { type: 'log', domain, ticks: chosen, label: axis.label };
}
