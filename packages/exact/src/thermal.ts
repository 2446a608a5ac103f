import type { Lattice, Model } from '@magnon/lattice';
import { sumOf } from '@magnon/statistics';
import { planExpansion, quadrature, withoutRounding, type Band } from './expansion.js';
import type { ExactOptions } from './orbits.js';
import { takeTraces, type Traces } from './traces.js';

/** Per site and for the z component, in units of J. */
export interface ExactObservables {
  readonly energy: number;
  readonly specificHeat: number;
  /** β⟨M_z²⟩/N. */
  readonly susceptibility: number;
  /** The static susceptibility at q = 2π/L along x. A graph has no directions, and gives that at q = 0. */
  readonly susceptibilityQ: number;
  /** ⟨(Σ_r ε_r S^z_r)²⟩/N, with the ordering signs ε. Those of a frustrated model are all +1. */
  readonly structureFactor: number;
  /** ⟨W_x²⟩, for the whole lattice. Frustration gives windings a sign, and can make it negative. */
  readonly windingX2: number;
  /** ⟨M_z²⟩, for the whole lattice. */
  readonly windingTau2: number;
  readonly windingDifference: number;
  /** L_x²⟨W_x²⟩/(βN). */
  readonly stiffness: number;
  /** ⟨M_x²⟩/N, with M_x = Σ_r ε_r S^x_r. */
  readonly structureFactorX: number;
  /** ⟨M_x⁴⟩/⟨M_x²⟩². */
  readonly binderRatio: number;
}

/** The thermal observables at each β (in 1/J), for up to 2¹⁶ states. The largest β sets the cost; others are free. */
export function exactThermal(
  model: Model,
  betas: readonly number[],
  options: ExactOptions = {},
): ExactObservables[] {
  const { lattice, band, terms } = planExpansion(model, betas);
  const traces = takeTraces(lattice, band, terms, options);
  return betas.map((beta) => observablesAt(lattice, traces, band, beta));
}

function observablesAt(lattice: Lattice, traces: Traces, band: Band, beta: number): ExactObservables {
  const { sites, lengths } = lattice;
  const lowest = band.centre - band.radius;
  const boltzmann = (energy: number) => Math.exp(-beta * (energy - lowest));
  const trace = (moments: Float64Array, factor: (energy: number) => number = () => 1) =>
    sumOf(quadrature(moments, band), ({ energy, weight }) => weight * factor(energy) * boltzmann(energy));
  const partition = trace(traces.plain);
  const energy = trace(traces.plain, (level) => level) / partition;
  const variance = trace(traces.plain, (level) => (level - energy) ** 2) / partition;
  const mean = (moments: Float64Array) => trace(moments) / partition;
  const [windingTau2, staggered, wave, heat] = [
    ...[traces.uniform, traces.staggered, traces.wave].map(mean),
    beta ** 2 * variance,
  ].map(withoutRounding);
  const [twist, second, fourth] = [traces.twist, traces.second, traces.fourth].map(mean);
  const windingX2 = lattice.frustratedCycle ? twist : withoutRounding(twist);
  return {
    energy: energy / sites,
    specificHeat: heat / sites,
    susceptibility: (beta * windingTau2) / sites,
    susceptibilityQ: wave / sites,
    structureFactor: staggered / sites,
    windingX2,
    windingTau2,
    windingDifference: windingX2 - windingTau2,
    stiffness: (lengths[0] ** 2 * windingX2) / (beta * sites),
    structureFactorX: second / sites,
    binderRatio: fourth / second ** 2,
  };
}
