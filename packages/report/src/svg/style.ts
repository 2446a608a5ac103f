import type { Series } from '@magnon/definition';
import type { DotOptions } from '@observablehq/plot';

/** Symbols and dashes tell groups apart in greyscale. The colours only help, and are all dark enough to print. */
const GROUPS = [
  { symbol: 'circle', colour: '#004c8c', dash: 'none' },
  { symbol: 'square', colour: '#c4500a', dash: '6,2' },
  { symbol: 'triangle', colour: '#007a5a', dash: '1.5,2' },
  { symbol: 'diamond', colour: '#8e2c78', dash: '7,2,1.5,2' },
  { symbol: 'triangle', rotate: 180, colour: '#333333', dash: '3,3' },
  { symbol: 'cross', colour: '#2b86c5', dash: '11,3' },
  { symbol: 'wye', colour: '#9a7400', dash: '7,2,1.5,2,1.5,2' },
  { symbol: 'cross', rotate: 45, colour: '#a81c2c', dash: '1.5,5' },
] as const;

const LIMIT = { symbol: 'star', r: 3.6 } as const;
const RADII = { usual: 2.7, dense: 1.5 };
const REFERENCE_DASH = '4,3';

export const BAR_STYLE = { fill: '#c9d6e3', stroke: '#004c8c', strokeWidth: 0.6 };

export const colourOf = ({ group }: Series): string => (group === undefined ? 'black' : GROUPS[group].colour);

export function dotStyle(series: Series): DotOptions {
  const shape: DotOptions = GROUPS[series.group ?? 0];
  const colour = colourOf(series);
  return {
    ...(series.kind === 'limit' && series.group === undefined
      ? LIMIT
      : { symbol: shape.symbol, rotate: shape.rotate, r: series.dense ? RADII.dense : RADII.usual }),
    fill: series.kind === 'unfitted' ? 'white' : colour,
    stroke: colour,
    strokeWidth: 0.8,
  };
}

export function lineStyle(series: Series) {
  const straight = series.kind === 'level' || series.kind === 'position';
  const ungrouped = straight ? REFERENCE_DASH : 'none';
  return {
    stroke: colourOf(series),
    strokeWidth: series.kind === 'fit' ? 1.1 : 0.8,
    strokeDasharray: series.group === undefined ? ungrouped : GROUPS[series.group].dash,
    strokeLinecap: 'butt',
  };
}

export const bandStyle = (series: Series) => ({ fill: colourOf(series), fillOpacity: 0.1 });
