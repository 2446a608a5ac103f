// From the velocities of single shapes to c(L) along each direction, and from their limits to the result.
import type { RunRecord } from '@magnon/engine';
import type { SizeFit } from '@magnon/fitting';
import type { Component, Model } from '@magnon/lattice';
import { sumOf, type Estimate } from '@magnon/statistics';
import type { ShapeVelocity } from '../method.js';
import type { Sampled } from './layout.js';
import { nameOf } from './names.js';
import { covarianceOf, scaledNoise, type Noise } from './noise.js';
import { principalVelocities } from './tensor.js';

interface SizeVelocity {
  readonly size: number;
  readonly velocity: Estimate;
  readonly failed: readonly string[];
  readonly shapes?: readonly ShapeVelocity[];
}

/** What a method makes of the runs of one shape. */
interface Reading<Size> {
  readonly result: Size;
  /** Of its velocity. */
  readonly noise: Noise;
}

/** Interpolates a quantity between the shapes of a size. */
export type Between<Size> = (valueOf: (result: Size) => Estimate) => Estimate;

/** How a method reads its runs. */
export interface Reader<Size, Own extends Reading<Size>> {
  /** Along one side of a shape, which warnings call by the `label`. Undefined if the runs show too little. */
  read(records: readonly RunRecord[], axis: number, label: string): Own | undefined;
  /** Those fields of a size, beside its velocity, that are not taken from the shape of most weight. */
  interpolate(between: Between<Size>, results: readonly Size[]): Partial<Size>;
}

/** c(L) along one direction. */
export interface DirectedSeries<Size, Own> {
  readonly component: Component;
  /** What a warning about this direction alone starts with. */
  readonly prefix: string;
  /** In rising order, with the noise of each. */
  readonly sizes: readonly Size[];
  readonly noises: readonly Noise[];
  /** Those of all shapes of these sizes. */
  readonly readings: readonly Own[];
}

/** The part of c(L) that depends on a side is taken to fall at most as this power of it. */
const STEEPEST_POWER = 3;

/**
 * The series along x, and those along the other directions if each has a size. A size counts if all its shapes could be
 * read, and is `missing` if some direction lacks it.
 */
export function readSeries<Size extends SizeVelocity, Own extends Reading<Size>>(
  { directions, groups }: Sampled,
  reader: Reader<Size, Own>,
): { series: DirectedSeries<Size, Own>[]; missing: number[] } {
  const sampled = [...new Set(groups.map(({ size }) => size))];
  const isAlongX = groups.every(({ measured }) => measured.every(({ component }) => component === 0));
  const all = directions.components.map((component, index) => {
    const name = nameOf(component.direction);
    const found = sampled.flatMap((size) => {
      const shapes = groups.flatMap(({ records, measured, ...group }) => {
        const own = group.size === size && measured.find((each) => each.component === index);
        if (!own) return [];
        const sides = records[0].spec.task.model.size;
        const label = isAlongX ? `L = ${size}` : `L = ${size} (${sides.join('x')}, along ${name})`;
        return { ...group, sides, reading: reader.read(records, own.axis, label) };
      });
      const read = shapes.flatMap(({ reading, ...shape }) => (reading ? { ...shape, reading } : []));
      if (read.length === 0 || read.length < shapes.length) return [];
      const readings = read.map(({ reading }) => reading);
      return { readings, ...(isAlongX ? readings[0] : interpolated(size, read, reader)) };
    });
    return {
      component,
      prefix: isAlongX ? '' : `Along ${name}: `,
      sizes: found.map(({ result }) => result),
      noises: found.map(({ noise }) => noise),
      readings: found.flatMap(({ readings }) => readings),
    };
  });
  const series = all.every(({ sizes }) => sizes.length > 0) ? withCommonCurvature(all) : all.slice(0, 1);
  const isMissing = (size: number) => series.some(({ sizes }) => !sizes.some((own) => own.size === size));
  return { series, missing: sampled.filter(isMissing) };
}

/** One direction's slope may vanish where its curvature does not, so each takes the largest relative doubt of its size. */
function withCommonCurvature<Size extends SizeVelocity, Own>(
  all: DirectedSeries<Size, Own>[],
): DirectedSeries<Size, Own>[] {
  const points = all.flatMap(({ sizes }) => sizes);
  function widened(point: Size): Size {
    if (point.velocity.systematic === undefined) return point;
    const parts = points.map(({ size, velocity: { mean, systematic = 0 } }) =>
      size === point.size ? systematic / mean : 0,
    );
    return {
      ...point,
      velocity: { ...point.velocity, systematic: Math.max(...parts) * point.velocity.mean },
    };
  }
  return all.map((series) => ({ ...series, sizes: series.sizes.map(widened) }));
}

function interpolated<Size extends SizeVelocity, Own extends Reading<Size>>(
  size: number,
  shapes: readonly { weight: number; distance: number; sides: readonly number[]; reading: Own }[],
  reader: Reader<Size, Own>,
): Reading<Size> {
  const results = shapes.map(({ reading }) => reading.result);
  const between: Between<Size> = (valueOf) => ({
    mean: sumOf(shapes, ({ weight }, at) => weight * valueOf(results[at]).mean),
    error: Math.hypot(...shapes.map(({ weight }, at) => weight * valueOf(results[at]).error)),
  });
  const velocity = between((own) => own.velocity);
  // A line through e^(−px) is off by Σ weight × distance² × f″/2, and f″ is p times the slope.
  const systematic =
    (STEEPEST_POWER / 2) *
    sumOf(
      shapes,
      ({ weight, distance }, at) => weight * distance * Math.abs(results[at].velocity.mean - velocity.mean),
    );
  const leading = shapes.reduce((most, shape) => (shape.weight > most.weight ? shape : most));
  return {
    result: {
      ...leading.reading.result,
      ...reader.interpolate(between, results),
      size,
      velocity: shapes.length > 1 ? { ...velocity, systematic } : velocity,
      failed: [...new Set(results.flatMap(({ failed }) => failed))],
      shapes: shapes.map(({ sides, weight }, at) => ({
        size: sides,
        weight,
        velocity: results[at].velocity,
      })),
    },
    noise: shapes.flatMap(({ weight, reading }) => scaledNoise(reading.noise, weight)),
  };
}

/** The limit of a series. `influence` is its derivative by the values of the largest sizes. */
export interface SeriesLimit {
  readonly value: Estimate;
  readonly fit?: SizeFit;
  readonly influence: readonly number[];
  readonly warnings: readonly string[];
}

/** The fields that both methods' results have. `limits` are those of the `series`. */
export function velocityFields<Size>(
  { directions, groups }: Sampled,
  series: readonly DirectedSeries<Size, unknown>[],
  limits: readonly SeriesLimit[],
) {
  const each = limits.map(({ value, fit }, at) => ({
    velocity: value,
    sizes: series[at].sizes,
    ...(fit && { extrapolation: fit }),
  }));
  const warnings = [
    ...new Set(
      limits.flatMap((limit, at) =>
        limit.warnings.map((warning) =>
          limits.every((other) => other.warnings.includes(warning)) ? warning : series[at].prefix + warning,
        ),
      ),
    ),
  ];
  const [{ velocity }] = each;
  if (series.length < directions.components.length) {
    const { model } = groups[0].records[0].spec.task;
    const velocities = [{ direction: series[0].component.direction, velocity }];
    return { ...each[0], velocities, warnings: [...(isOpen(model) ? [] : [ALONG_X_ALONE]), ...warnings] };
  }
  const values = limits.map(({ value }) => value);
  const noises = limits.map(({ influence }, at) =>
    series[at].noises.slice(-influence.length).flatMap((noise, size) => scaledNoise(noise, influence[size])),
  );
  return {
    ...each[0],
    ...principalVelocities(directions, values, covarianceOf(values, noises)),
    ...(series.length > 1 && {
      directions: each.map((own, at) => ({ direction: series[at].component.direction, ...own })),
    }),
    warnings: [...narrowWarnings(groups), ...warnings],
  };
}

const isOpen = ({ boundary }: Model): boolean => boundary.includes('open');

const ALONG_X_ALONE =
  'The directions of this lattice are inequivalent, but the runs give only the velocity along x. Windings along ' +
  'another direction are too rare to see, as in a gapped phase, or the runs were planned for x alone.';

/** A side that should have fewer than two cells has two, and is then the only shape. */
function narrowWarnings(groups: Sampled['groups']): string[] {
  const narrow = groups.filter(
    ({ distance, records }) => distance > 0 && records[0].spec.task.model.size.includes(2),
  );
  if (narrow.length === 0) return [];
  const sizes = [...new Set(narrow.map(({ size }) => size))].join(', ');
  return [
    `At L = ${sizes} a side has under 4 cells, too few to interpolate between shapes; use larger sizes.`,
  ];
}
