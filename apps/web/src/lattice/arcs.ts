import type { Place, Sketch } from './plane.js';

/** A bond from end to end, even if it leaves the drawing. */
export type WholeBond = Omit<Sketch['bonds'][number], 'via'>;

/** The height of an arc, as a part of its length. */
const RISE = 0.2;
/** Positions are often typed with three digits. This too is a part of the length. */
const TOLERANCE = 0.01;
/** More could not be told apart, and all pairs are compared. */
const MOST_BONDS = 1000;

const midway = (from: Place, to: Place): Place => [(from[0] + to[0]) / 2, (from[1] + to[1]) / 2];

/**
 * Bonds as they are drawn. One that would hide a site or a shorter bond becomes an arc, which rises with its length, and
 * so does each further bond between the same two places. One that leaves the drawing is cut in half.
 */
export function withArcs(bonds: readonly WholeBond[], sites: readonly Place[]): Sketch['bonds'] {
  const rivals = bonds.length > MOST_BONDS ? [] : bonds;
  const places = rivals.length > 0 ? [...sites, ...rivals.map(({ to }) => to)] : [];
  return bonds.map((bond, index) => {
    const { from, to, leaves } = bond;
    const [x, y] = [to[0] - from[0], to[1] - from[1]];
    /** How far along the bond a place is, or NaN if it is off its line. */
    const along = (place: Place) => {
      const [u, v] = [0, 1].map((axis) => (place[axis] - from[axis]) / (x * x + y * y));
      return Math.abs(u * y - v * x) < TOLERANCE ? u * x + v * y : NaN;
    };
    const isInside = (place: Place) => Math.abs(along(place) - 0.5) < 0.5 - TOLERANCE;
    const isTwin = (other: WholeBond) => {
      const [start, end] = [along(other.from), along(other.to)];
      return Math.abs(start + end - 1) < TOLERANCE && Math.abs(start * end) < TOLERANCE;
    };
    const storey = Number(places.some(isInside)) + rivals.slice(0, index).filter(isTwin).length;
    const middle = midway(from, to);
    if (storey === 0) return { ...bond, to: leaves ? middle : to };
    // A parabola's control point is twice as high as its top. All arcs on one line rise to the same side.
    const lift = 2 * RISE * storey * Math.sign(x || y);
    const via: Place = [middle[0] + lift * y, middle[1] - lift * x];
    return leaves ? { ...bond, via: midway(from, via), to: midway(middle, via) } : { ...bond, via };
  });
}
