// The lattices of one size, where the directions differ. All sizes have the same proportions, so that c(L) is smooth.
import { portable } from '@magnon/driver';
import {
  buildLattice,
  completeRows,
  rowGradient,
  withRows,
  type Directions,
  type Model,
} from '@magnon/lattice';
import { dot, sum, sumOf } from '@magnon/statistics';
import { factorsOf } from './tensor.js';

type Row = readonly number[];

/** One of the lattices between which a size is interpolated. */
export interface Shape {
  readonly model: Model;
  /** The components that lie along its first two sides, which are those that a run measures. */
  readonly components: readonly number[];
  /** In the interpolation. Those of one component add up to 1. */
  readonly weight: number;
  /** From the proportions that are aimed at, in the logarithms of the sides. */
  readonly distance: number;
  /** Of its size's time. */
  readonly share: number;
}

/** The shapes of every size. A size counts the cells along x. */
export interface Shapes {
  readonly directions: Directions;
  /** Whether they are near cubes, with their sides along the principal axes. */
  readonly areCubes: boolean;
  at(size: number): Shape[];
  /** The shape of most weight for a component, turned so that this lies along x. */
  leading(size: number, component: number): Model;
  /** The least even size whose shortest side has this many cells. */
  sizeFor(shortest: number): number;
}

/** Proportions need only be near those of a cube, and one that is this near a whole number needs no interpolation. */
const WHOLE_WITHIN = 0.04;
/** A shape gets time as if it had at least this weight, so that its own error bar holds. */
const LEAST_WEIGHT = 0.2;

const isSide = (row: Row): boolean => dot(row, row) === 1;

/**
 * The shapes that a wave takes the same time to cross in every direction. `speeds` are those of the components, in rows
 * per unit of time. With `keepsShape`, the sides of `model` have the proportions that they are given.
 */
export function shapesOf(
  model: Model,
  directions: Directions,
  speeds: readonly number[],
  keepsShape: boolean,
): Shapes {
  const { cell } = model;
  const { components } = directions;
  const squares = components.map(({ row }, at) => (speeds[at] / Math.hypot(...rowGradient(cell, row))) ** 2);
  const speedOf = (row: Row) => Math.sqrt(dot(factorsOf(directions, rowGradient(cell, row)), squares));
  const ratioOf = (row: Row) =>
    keepsShape && isSide(row) ? dot(row, model.size) / model.size[0] : rounded(speedOf(row) / speeds[0]);
  const isExact = (row: Row) => isSide(row) && (keepsShape || row[0] === 1);

  // A run measures two sides. A diagonal needs a cell of its own, whose other side is often very oblique.
  const sides = [...components.keys()].filter((at) => isSide(components[at].row));
  const views = [
    sides.slice(0, 2),
    ...[...components.keys()].slice(Math.min(2, sides.length)).map((at) => [at]),
  ].map((measured) => ({ measured, rows: completeRows(measured.map((at) => components[at].row)) }));

  const cornersAt = (size: number) =>
    views.flatMap(({ measured, rows }) => {
      const corners = cornersAround(
        rows.map((row) => portable(size * ratioOf(row))),
        rows.map(isExact),
      );
      const total = sumOf(corners, ({ weight }) => Math.max(weight, LEAST_WEIGHT)) * views.length;
      return corners.map(({ size: own, ...corner }) => ({
        ...corner,
        model: { ...model, cell: withRows(cell, rows), size: own },
        components: measured,
        share: Math.max(corner.weight, LEAST_WEIGHT) / total,
      }));
    });

  return {
    directions,
    areCubes: !keepsShape && components.every(({ isPrincipal }) => isPrincipal),
    // If the third side is like the first, a run would measure those two.
    at: (size) =>
      cornersAt(size).map((shape) =>
        shape.components.length > 1 && buildLattice(shape.model).equivalentDirections.length > 1
          ? swapped(shape)
          : shape,
      ),
    leading(size, component) {
      const [shape] = cornersAt(size)
        .filter((own) => own.components.includes(component))
        .sort((left, right) => right.weight - left.weight);
      return (shape.components[0] === component ? shape : swapped(shape)).model;
    },
    sizeFor: (shortest) => 2 * Math.ceil(portable(shortest / Math.min(...views[0].rows.map(ratioOf))) / 2),
  };
}

function rounded(ratio: number): number {
  const whole = ratio < 1 ? 1 / Math.round(1 / ratio) : Math.round(ratio);
  return Math.abs(ratio / whole - 1) < WHOLE_WITHIN ? whole : portable(ratio, 3);
}

/** The same lattice, with its first two sides exchanged. */
function swapped(shape: Shape): Shape {
  const { model, components } = shape;
  const swap = <Item>([first, second, ...rest]: readonly Item[]) => [second, first, ...rest];
  const rows = swap(model.size.map((_, axis) => model.size.map((_, other) => Number(axis === other))));
  const turned = { ...model, cell: withRows(model.cell, rows), size: swap(model.size) };
  return { ...shape, model: turned, components: swap(components) };
}

/**
 * The even sides around those that are wanted, with weights that interpolate linearly in their logarithms. From the
 * smallest shape on, one side after another grows by 2, so n sides that are not `exact` need at most n + 1 shapes.
 */
export function cornersAround(wanted: readonly number[], exact: readonly boolean[]) {
  const lower = wanted.map((side, axis) => (exact[axis] ? side : Math.max(2, 2 * Math.floor(side / 2))));
  const parts = wanted.map((side, axis) =>
    Number(Math.max(0, Math.log(side / lower[axis]) / Math.log1p(2 / lower[axis])).toFixed(3)),
  );
  const levels = [...new Set([1, ...parts, 0])].sort((left, right) => right - left);
  return levels.slice(0, -1).map((level, at) => {
    const size = lower.map((side, axis) => (parts[axis] >= level ? side + 2 : side));
    const distance = Math.sqrt(sum(size.map((side, axis) => Math.log(side / wanted[axis]) ** 2)));
    return { size, weight: portable(level - levels[at + 1]), distance: portable(distance, 3) };
  });
}
