import { label, type Content, type Figure, type Quantity, type Table } from '@magnon/definition';
import type { Estimate } from '@magnon/statistics';
import { describeFit } from '../../../shared/figures/extrapolation.js';
import { quantityOf } from '../../../shared/figures/parts.js';
import { velocityContent } from '../describe.js';
import type { DirectedVelocity, ShapeVelocity, VelocityResult } from '../method.js';
import { nameOf } from './names.js';

type Series = Parameters<typeof velocityContent>[0];
type Own<Size> = Pick<Series, 'velocity' | 'extrapolation'> & { readonly sizes: Size[] };
type Shaped = { readonly shapes?: readonly Pick<ShapeVelocity, 'size' | 'weight'>[] };

/** The lattices behind a size, for a table, with the heaviest first. */
export const shapesText = ({ shapes }: Shaped): string | undefined =>
  shapes
    ?.toSorted((left, right) => right.weight - left.weight)
    .map(({ size }) => size.join('x'))
    .join(', ');

/** What the velocities along the principal axes are called: by x, y and z if they lie along those, and else by number. */
function indicesOf(velocities: readonly Pick<DirectedVelocity, 'direction'>[]): string[] {
  const names = velocities.map(({ direction }) => nameOf(direction));
  return names.every(({ length }) => length === 1) ? names : names.map((_, at) => String(at + 1));
}

const velocityLabel = (index: string) => [...label`$c$`, { text: index, script: 'sub' as const }];

/** A result with the table and figures that its method gives for the sizes of each direction. */
export function directedContent<Size extends Series['sizes'][number]>(
  result: Own<Size> & {
    readonly meanVelocity?: Estimate;
    readonly velocities?: VelocityResult['velocities'];
    readonly directions?: readonly (Own<Size> & Pick<DirectedVelocity, 'direction'>)[];
  },
  describeSizes: (sizes: readonly Size[], along?: string) => { table: Table; figures: Figure[] },
): Omit<Content, 'subject'> {
  const contentOf = (series: Own<Size>, along?: string) => {
    const [content, { table, figures }] = [velocityContent(series), describeSizes(series.sizes, along)];
    return { ...content, details: [table], figures: [...content.figures, ...figures] };
  };
  const { directions, velocities = [], meanVelocity } = result;
  if (!directions) return contentOf(result);

  const each = directions.map((series) => ({
    ...series,
    name: nameOf(series.direction),
    ...contentOf(series, nameOf(series.direction)),
  }));
  const [{ note }] = each.find(({ extrapolation }) => !extrapolation)?.headline ?? each[0].headline;
  const indices = indicesOf(velocities);
  const principal = velocities.map(({ direction, velocity }, at): Quantity => ({
    key: nameOf(direction) === each[0].name ? 'velocity' : `velocity ${indices[at]}`,
    name: velocityLabel(indices[at]),
    value: velocity,
    note,
  }));
  const isOblique = !principal.some(({ key }) => key === 'velocity');
  return {
    headline: [
      ...principal,
      ...quantityOf(
        'velocity',
        label`$c$ along ${each[0].name}`,
        isOblique ? result.velocity : undefined,
        note,
      ),
      ...quantityOf('meanVelocity', 'geometric mean', meanVelocity, note),
    ],
    details: each.map(({ name, details: [{ header, rows }] }) => ({
      header: ['Along', ...header],
      rows: rows.map((row) => [name, ...row]),
    })),
    notes: [
      'L counts the cells along x. Each direction uses its own side, for c(L) and for q. A β is that of the first shape.',
      ...each.flatMap(({ name, extrapolation }) =>
        extrapolation ? `Along ${name}: ${describeFit(extrapolation)}` : [],
      ),
      ...velocities.flatMap(({ direction }, at) =>
        indices[at] === nameOf(direction)
          ? []
          : `Principal axis ${indices[at]} lies along ${nameOf(direction)}.`,
      ),
    ],
    figures: each.flatMap(({ name, figures }, at) =>
      figures.map((figure) => ({
        ...figure,
        name: at === 0 ? figure.name : `${figure.name} direction ${at + 1}`,
        title: `${figure.title}, along ${name}`,
      })),
    ),
  };
}
