import { neighbourLists, type Bonds } from './bonds.js';

export type Colouring =
  | {
      readonly sublattice: Int8Array;
      /** Σ over connected pieces of |N_A − N_B|. By Lieb and Mattis, twice the ground state's largest spin. */
      readonly imbalance: number;
    }
  | { readonly oddCycle: number[] };

/** Two-colours the sites by breadth-first search, or finds a cycle of odd length that forbids it. */
export function findSublattices(sites: number, bonds: Bonds): Colouring {
  const neighbours = neighbourLists(sites, bonds);
  const sublattice = new Int8Array(sites);
  const parent = new Uint32Array(sites);
  const queue = new Uint32Array(sites);
  let imbalance = 0;
  for (let root = 0; root < sites; root++) {
    if (sublattice[root] !== 0) continue;
    sublattice[root] = 1;
    queue[0] = root;
    let excess = 0;
    for (let head = 0, tail = 1; head < tail; head++) {
      const site = queue[head];
      excess += sublattice[site];
      for (let entry = neighbours.start[site]; entry < neighbours.start[site + 1]; entry++) {
        const neighbour = neighbours.sites[entry];
        if (sublattice[neighbour] === sublattice[site])
          return { oddCycle: cycleThrough(parent, site, neighbour) };
        if (sublattice[neighbour] !== 0) continue;
        sublattice[neighbour] = -sublattice[site];
        parent[neighbour] = site;
        queue[tail++] = neighbour;
      }
    }
    imbalance += Math.abs(excess);
  }
  return { sublattice, imbalance };
}

/** Two bonded sites of one colour lie at the same depth, so their ancestors meet after equally many steps. */
function cycleThrough(parent: Uint32Array, left: number, right: number): number[] {
  const up = [];
  const down = [];
  for (; left !== right; left = parent[left], right = parent[right]) {
    up.push(left);
    down.push(right);
  }
  return [left, ...up.reverse(), ...down];
}
