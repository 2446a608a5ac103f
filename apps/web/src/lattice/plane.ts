export type Place = readonly [x: number, y: number];

/** A lattice, or a corner of it, in the plane of the page. */
export interface Sketch {
  readonly caption: string;
  /** `sign` is the sublattice, or 0 if there is none. A graph's sites have names, and one that is too large has no sites. */
  readonly sites: readonly {
    readonly at: Place;
    readonly sign: number;
    readonly spin: number;
    readonly name?: string;
  }[];
  /** Set if the places say nothing of distances. */
  readonly isRound?: boolean;
  /** A bond that `leaves` the drawing, for its rest or across a periodic boundary, ends halfway. */
  readonly bonds: readonly {
    readonly from: Place;
    readonly to: Place;
    readonly coupling: number;
    readonly leaves: boolean;
  }[];
}
