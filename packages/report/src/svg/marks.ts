import { totalError, type Point, type Series } from '@magnon/definition';
import * as Plot from '@observablehq/plot';
import { bandStyle, BAR_STYLE, colourOf, dotStyle, lineStyle } from './style.js';

/** The ends of an error bar, in pixels. */
const CAP = { symbol: { draw: drawCap }, r: 1, strokeWidth: 0.8 };

function drawCap(path: Pick<CanvasPath, 'moveTo' | 'lineTo'>): void {
  path.moveTo(-2.2, 0);
  path.lineTo(2.2, 0);
}

const halfBar = ({ points }: Series): number => (points.length > 1 ? (points[1].x - points[0].x) / 2 : 0);

/** The values along one direction that a series must have room for. */
export function reach(series: Series, direction: 'x' | 'y'): number[] {
  const { kind, points } = series;
  if (kind === (direction === 'x' ? 'level' : 'position')) return [];
  const hasError = kind === 'position' || direction === 'y';
  return points.flatMap((point) => {
    const spread = hasError ? totalError(point) : kind === 'bars' ? halfBar(series) : 0;
    return [point[direction] - spread, point[direction], point[direction] + spread];
  });
}

/** The marks of a series. `floor` is the bottom of the frame, where a bar ends that a logarithmic axis cannot hold. */
export function marksOf(series: Series, floor: number): Plot.Markish {
  const { kind, points } = series;
  const low = (point: Point) => Math.max(floor, point.y - totalError(point));
  const high = (point: Point) => point.y + totalError(point);
  const uncertain = points.filter((point) => totalError(point) > 0);
  const line = () => Plot.line(points, { x: 'x', y: 'y', ...lineStyle(series) });
  switch (kind) {
    case 'map':
      // Its tiles need the figure's scale of shades; see `tilesOf`.
      return null;
    case 'fit':
      return line();
    case 'level':
      return [
        Plot.rect(uncertain, { y1: low, y2: high, ...bandStyle(series) }),
        Plot.ruleY(points, { y: 'y', ...lineStyle(series) }),
      ];
    case 'position':
      return [
        Plot.rect(uncertain, { ...across(totalError), ...bandStyle(series) }),
        Plot.ruleX(points, { x: 'x', ...lineStyle(series) }),
      ];
    case 'bars':
      return Plot.rect(points, { ...across(() => halfBar(series)), y1: 0, y2: 'y', ...BAR_STYLE });
    default: {
      const stroke = colourOf(series);
      return [
        kind === 'joined' ? line() : null,
        Plot.ruleX(uncertain, { x: 'x', y1: low, y2: high, stroke, strokeWidth: 0.8 }),
        [low, high].map((y) => Plot.dot(uncertain, { x: 'x', y, stroke, ...CAP })),
        Plot.dot(points, { x: 'x', y: 'y', ...dotStyle(series) }),
      ];
    }
  }
}

const across = (half: (point: Point) => number) => ({
  x1: (point: Point) => point.x - half(point),
  x2: (point: Point) => point.x + half(point),
});
