import { cellCoordinates, cellNumber, neighbourLists, type Lattice } from '@magnon/lattice';

/**
 * The amplitude-product trial state. Any positive amplitudes give the ground state after projection; good ones give
 * it sooner. A valence bond between sites a (+1 sublattice) and b has the amplitude
 * 2^(`logAmplitude[key[a] + key[b]]` / 8).
 */
export interface TrialTable {
  readonly key: Int32Array;
  readonly logAmplitude: Int32Array;
  /** Two sites of the +1 sublattice per entry, which may swap partners. They share a neighbour. */
  readonly pairs: Uint32Array;
  /** A swap that lowers the log amplitude by d > 0 is accepted if a word is below entry d; past the end, never. */
  readonly acceptance: Uint32Array;
}

const UNITS_PER_OCTAVE = 8;
/** Past this many displacements all amplitudes are equal, which only makes the projection longer. */
const MAX_AMPLITUDES = 2 ** 24;

export function trialTable(lattice: Lattice): TrialTable {
  const acceptance = Uint32Array.from({ length: 32 * UNITS_PER_OCTAVE }, (_, loss) =>
    Math.min(2 ** 32 - 1, Math.round(2 ** (32 - loss / UNITS_PER_OCTAVE))),
  );
  return { ...amplitudes(lattice), pairs: swapPairs(lattice), acceptance };
}

/** Each site's neighbours in a ring: enough to reach every pairing, and linear in the number of bonds. */
function swapPairs({ sites, bonds, sublattice }: Lattice): Uint32Array {
  const neighbours = neighbourLists(sites, bonds);
  const pairs = new Uint32Array(2 * bonds.count);
  let filled = 0;
  for (let site = 0; site < sites; site++) {
    if (sublattice[site] > 0) continue;
    const ring = neighbours.sites.subarray(neighbours.start[site], neighbours.start[site + 1]);
    ring.forEach((neighbour, index) => {
      pairs[filled++] = neighbour;
      pairs[filled++] = ring[(index + 1) % ring.length];
    });
  }
  return pairs;
}

/** h = J on a bond, and otherwise J_min (r_min/r)^(d+1), the decay that spin-wave theory gives. */
function amplitudes(lattice: Lattice): Pick<TrialTable, 'key' | 'logAmplitude'> {
  const { cell, size } = lattice.model;
  const basis = cell.sites.length;
  // Displacements run from −(L − 1) to L − 1 cells, so a difference of two keys never wraps.
  const box = size.map((length) => 2 * length - 1);
  const volume = box.reduce((product, length) => product * length);
  if (volume * basis * basis > MAX_AMPLITUDES) {
    return { key: new Int32Array(lattice.sites), logAmplitude: new Int32Array(1) };
  }
  const farthest = size.map((length) => length - 1);
  const centre = cellNumber(box, farthest);
  const key = Int32Array.from(lattice.sublattice, (sign, site) => {
    const position = cellNumber(box, cellCoordinates(size, Math.floor(site / basis)));
    return sign > 0
      ? centre - position + volume * basis * (site % basis)
      : position + volume * (site % basis);
  });

  const coupled = cell.bonds.filter(({ coupling }) => coupling > 0);
  const weakest = coupled.reduce((least, { coupling }) => Math.min(least, coupling), Infinity);
  const shortest = coupled.reduce(
    (least, bond) => Math.min(least, distance(lattice, bond.from, bond.to, bond.offset) || least),
    Infinity,
  );
  const logAmplitude = Int32Array.from({ length: volume * basis * basis }, (_, index) => {
    const pair = Math.floor(index / volume);
    const offset = cellCoordinates(box, index % volume).map((step, axis) => step - size[axis] + 1);
    const ratio = Math.max(1, distance(lattice, Math.floor(pair / basis), pair % basis, offset) / shortest);
    return Math.round(-UNITS_PER_OCTAVE * (size.length + 1) * Math.log2(ratio));
  });
  const { first, second, coupling } = lattice.bonds;
  coupling.forEach((strength, bond) => {
    logAmplitude[key[first[bond]] + key[second[bond]]] = Math.round(
      UNITS_PER_OCTAVE * Math.log2(strength / weakest),
    );
  });
  return { key, logAmplitude };
}

/** The shortest distance between two sites `offset` cells apart, over the periodic images. */
function distance({ model }: Lattice, from: number, to: number, offset: readonly number[]): number {
  const { cell, size, boundary } = model;
  let spans = [cell.sites[to].map((value, coordinate) => value - cell.sites[from][coordinate])];
  for (const [axis, step] of offset.entries()) {
    const ahead = ((step % size[axis]) + size[axis]) % size[axis];
    const images = boundary[axis] === 'open' ? [step] : [ahead, ahead - size[axis]];
    spans = spans.flatMap((span) =>
      images.map((cells) => span.map((value, coordinate) => value + cells * cell.vectors[axis][coordinate])),
    );
  }
  return Math.min(...spans.map((span) => Math.hypot(...span)));
}
