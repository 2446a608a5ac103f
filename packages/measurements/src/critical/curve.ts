import { POOR_FIT, wideningOf } from '@magnon/fitting';
import { linearFit } from '@magnon/statistics';
import type { Linear } from './linear.js';
import type { Observable, Point } from './point.js';
import { centreOf, coordinateOf, reachOf, type Window } from './scan.js';

/** The logarithm of an observable at one size, as a polynomial in the coordinate u. */
export interface Curve extends Window {
  readonly size: number;
  /** Whether the points reject it. Its errors are then widened. */
  readonly isPoor: boolean;
  /** Its value, or a derivative by u. */
  at(coordinate: number, derivative?: number): Linear;
}

/** A value has a logarithm with a normal error only if it is this many σ above zero. */
const CLEAR_SIGMAS = 4;
/** A pilot gets a parabola, and the production a polynomial of the fourth degree. */
const TERMS = { fewest: 3, usual: 5 };

/**
 * The degree rises while the points reject the fit, as long as two are left to test it. Undefined if too few points
 * have a clear value, as when windings are rare.
 */
export function fitCurve(ofSize: readonly Point[], observable: Observable): Curve | undefined {
  const points = ofSize.filter(({ [observable]: { mean, error } }) => error > 0 && mean > CLEAR_SIGMAS * error);
  const coordinates = points.map(({ value }) => coordinateOf(value));
  const count = new Set(coordinates).size;
  if (count <= TERMS.fewest) return undefined;
  const window = { from: Math.min(...coordinates), to: Math.max(...coordinates) };
  const term = (power: number, coordinate: number, derivative = 0): number =>
    derivative === 0
      ? ((coordinate - centreOf(window)) / reachOf(window)) ** power
      : power && (power / reachOf(window)) * term(power - 1, coordinate, derivative - 1);

  const values = points.map((point) => point[observable]);
  const fitWith = (length: number) =>
    linearFit(
      {
        x: coordinates,
        y: values.map(({ mean }) => Math.log(mean)),
        errors: values.map(({ mean, error }) => error / mean),
      },
      Array.from({ length }, (_, power) => (coordinate: number) => term(power, coordinate)),
    );
  let fit = fitWith(Math.min(Math.max(count - 2, TERMS.fewest), TERMS.usual));
  while (fit.probability < POOR_FIT && fit.degreesOfFreedom > 2) fit = fitWith(fit.parameters.length + 1);
  const widening = wideningOf(fit);
  return {
    ...window,
    size: points[0].size,
    isPoor: widening > 1,
    at(coordinate, derivative) {
      const terms = fit.parameters.map((_, power) => term(power, coordinate, derivative));
      const sum = (factorOf: (power: number) => number) =>
        terms.reduce((total, value, power) => total + value * factorOf(power), 0);
      const slopeBy = (at: number) => (widening * sum((power) => fit.influence[power][at])) / values[at].mean;
      return {
        mean: sum((power) => fit.parameters[power]),
        observable,
        gradient: new Map(points.map((point, at) => [point, slopeBy(at)])),
      };
    },
  };
}
