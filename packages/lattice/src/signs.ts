import { neighbourLists, type Bonds } from './bonds.js';

/** Signs on the sites that alternate across some bonds and stay across the others, as far as that can be done. */
export interface Signs {
  readonly signs: Int8Array;
  /** For each site, the first site of its connected piece. That has the sign +1. */
  readonly piece: Uint32Array;
  /** For each piece that has no such signs, by its first site: a cycle with an odd number of alternating bonds. */
  readonly oddCycles: ReadonlyMap<number, readonly number[]>;
}

/** By breadth-first search, along the bonds that `counts` accepts. */
export function findSigns(
  sites: number,
  bonds: Bonds,
  alternates: (bond: number) => boolean,
  counts?: (bond: number) => boolean,
): Signs {
  const neighbours = neighbourLists(sites, bonds);
  const signs = new Int8Array(sites);
  const [piece, parent, queue] = [0, 1, 2].map(() => new Uint32Array(sites));
  const oddCycles = new Map<number, number[]>();
  for (let root = 0; root < sites; root++) {
    if (signs[root] !== 0) continue;
    signs[root] = 1;
    queue[0] = parent[root] = root;
    for (let head = 0, tail = 1; head < tail; head++) {
      const site = queue[head];
      piece[site] = root;
      for (let entry = neighbours.start[site]; entry < neighbours.start[site + 1]; entry++) {
        if (counts && !counts(neighbours.bonds[entry])) continue;
        const neighbour = neighbours.sites[entry];
        const wanted = alternates(neighbours.bonds[entry]) ? -signs[site] : signs[site];
        if (signs[neighbour] === -wanted && !oddCycles.has(root))
          oddCycles.set(root, cycleThrough(parent, site, neighbour));
        if (signs[neighbour] !== 0) continue;
        signs[neighbour] = wanted;
        parent[neighbour] = site;
        queue[tail++] = neighbour;
      }
    }
  }
  return { signs, piece, oddCycles };
}

/** The number of a lattice's connected pieces. */
export const countPieces = ({ sites, bonds }: { sites: number; bonds: Bonds }): number =>
  findSigns(sites, bonds, () => false).piece.filter((root, site) => root === site).length;

/** From the last common ancestor of two bonded sites down to the one, and back up from the other. */
function cycleThrough(parent: Uint32Array, left: number, right: number): number[] {
  const [down, up] = [left, right].map((site) => {
    const line = [site];
    while (parent[site] !== site) line.push((site = parent[site]));
    return line.reverse();
  });
  let shared = 1;
  while (shared < down.length && down[shared] === up[shared]) shared++;
  return [...down.slice(shared - 1), ...up.slice(shared).reverse()];
}
