import type { Lattice } from '@magnon/lattice';

/** Waves are followed for this many lifetimes of the slowest one. A slower one stands out long before. */
const LIFETIMES = 14;
const GOLDEN = (Math.sqrt(5) - 1) / 2;

/**
 * The energy of the lowest magnon of the ferromagnet with the couplings |J|, whatever its momentum or branch. In
 * imaginary time one magnon diffuses along the bonds, so this is the rate at which a rough profile flattens at last.
 * A ferrimagnet's spin waves lie higher, since its moment is smaller. The search ends at the time `longest`.
 */
export function lowestMagnon({ sites, halves, bonds }: Lattice, longest: number): number {
  const { first, second } = bonds;
  const weights = bonds.coupling.map(
    (value, bond) => (Math.abs(value) * halves[first[bond]] * halves[second[bond]]) / 2,
  );
  const outflow = new Float64Array(sites);
  weights.forEach((weight, bond) => {
    for (const site of [first[bond], second[bond]]) outflow[site] += weight / halves[site];
  });
  const step = 1 / (4 * outflow.reduce((most, value) => Math.max(most, value)));
  // A chirp holds every wavelength.
  const profile = new Float64Array(sites).map((_, site) => (site * site * GOLDEN) % 1);
  for (let time = 0, before = Infinity; ; time += step) {
    let roughness = 0;
    outflow.fill(0);
    for (let bond = 0; bond < bonds.count; bond++) {
      const difference = profile[first[bond]] - profile[second[bond]];
      roughness += weights[bond] * difference * difference;
      outflow[first[bond]] += weights[bond] * difference;
      outflow[second[bond]] -= weights[bond] * difference;
    }
    const rate = (1 - Math.sqrt(roughness / before)) / step;
    if (!(rate * time < LIFETIMES && time < longest)) return rate;
    for (let site = 0; site < sites; site++) profile[site] -= (step * outflow[site]) / halves[site];
    before = roughness;
  }
}
