// Which runs of a plan measure which direction, at which size.
import type { RunRecord } from '@magnon/engine';
import { directionsOf, InputError, type Directions } from '@magnon/lattice';
import * as z from 'zod/mini';
import { groupedBy, sizeOf } from '../../../shared/estimators/series.js';
import type { Shape } from './shapes.js';

const vector = z.readonly(z.array(z.number()));
const vectors = z.readonly(z.array(vector));

/** The notes of a plan that measures several directions. */
export const layoutNotes = z.object({
  directions: z.object({
    axes: vectors,
    components: z.readonly(
      z.array(z.object({ row: vector, direction: vector, tensor: vectors, isPrincipal: z.boolean() })),
    ),
  }),
  areCubes: z.boolean(),
  /** In the order of the runs: the next `runs` of them are of one shape, and each `component` lies along its `axis`. */
  groups: z.array(
    z.object({
      size: z.number(),
      weight: z.number(),
      distance: z.number(),
      measured: z.array(z.object({ component: z.int(), axis: z.int() })),
      runs: z.int(),
    }),
  ),
});
export type Layout = z.output<typeof layoutNotes>;
type Group = Layout['groups'][number];

/** The note of so many runs on a shape, which measure all its components. */
export const groupOf = (size: number, { components, weight, distance }: Shape, runs: number): Group => ({
  size,
  weight,
  distance,
  measured: components.map((component, axis) => ({ component, axis })),
  runs,
});

/** The runs of a result, by shape. */
export interface Sampled {
  readonly directions: Directions;
  readonly groups: readonly (Omit<Group, 'runs'> & { readonly records: readonly RunRecord[] })[];
}

/** Without a layout, the runs have one shape at each size, and measure along x. */
export function sampledBy(records: readonly RunRecord[], layout?: Layout): Sampled {
  if (layout) {
    const left = [...records];
    const groups = layout.groups.map(({ runs, ...group }) => ({ ...group, records: left.splice(0, runs) }));
    return { directions: layout.directions, groups };
  }
  const alongX = { weight: 1, distance: 0, measured: [{ component: 0, axis: 0 }] };
  const groups = groupedBy(records, sizeOf).map((own) => ({ ...alongX, size: sizeOf(own[0]), records: own }));
  if (groups.some((group) => new Set(group.records.map(({ spec }) => spec.task.model.size.join())).size > 1))
    throw new InputError(
      'The runs have several shapes at one size, so their analysis needs the layout in the notes of their plan.',
    );
  return { directions: directionsOf(records[records.length - 1].spec.task.model), groups };
}
