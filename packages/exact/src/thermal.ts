import { buildLattice, countSites, InputError, type Lattice, type Model } from '@magnon/lattice';
import { quadrature, type Band } from './chebyshev.js';
import { exactGroundState } from './ground.js';
import { translationsOf } from './orbits.js';
import { takeTraces, type Traces } from './traces.js';

const MAX_SITES = 16;
/** Rounding grows with β Σ_b J_b, and reaches 10⁻⁸ about here. */
const MAX_BETA_COUPLING = 10_000;
/** In products of a matrix element and a vector's entry: some ten minutes on one core. */
const MAX_WORK = 1e11;
/** The series of e^{−βH} is cut where its terms have fallen by e to this power. */
const SERIES_DECAY = 40;
/** Decimals beyond these are rounding. Dropping them turns a ⟨M_z²⟩ of −10⁻¹⁴ into 0. */
const DECIMALS = 11;

/** Per site and for the z component, in units of J. */
export interface ExactObservables {
  readonly energy: number;
  readonly specificHeat: number;
  /** β⟨M_z²⟩/N. */
  readonly susceptibility: number;
  /** The static susceptibility at q = 2π/L along x. */
  readonly susceptibilityQ: number;
  /** ⟨(staggered M_z)²⟩/N. */
  readonly structureFactor: number;
  /** ⟨W_x²⟩, for the whole lattice. */
  readonly windingX2: number;
  /** ⟨M_z²⟩, for the whole lattice. */
  readonly windingTau2: number;
  readonly windingDifference: number;
  /** L_x²⟨W_x²⟩/(βN). */
  readonly stiffness: number;
}

/** The thermal observables at each β (in 1/J), on up to 16 sites. The largest β sets the cost; others are free. */
export function exactThermal(model: Model, betas: readonly number[]): ExactObservables[] {
  if (countSites(model) > MAX_SITES) {
    throw new InputError(
      `The lattice has ${countSites(model)} sites. Exact thermal values are limited to ${MAX_SITES}.`,
    );
  }
  const lattice = buildLattice(model);
  for (const beta of betas) checkBeta(lattice, beta);
  const lowest = exactGroundState(model).energy * lattice.sites;
  const highest = lattice.totalCoupling / 4;
  const band = { centre: (highest + lowest) / 2, radius: (highest - lowest) / 2 };
  const steps = stepsFor(Math.max(0, ...betas) * band.radius);
  checkWork(lattice, steps);
  const traces = takeTraces(lattice, band, steps);
  return betas.map((beta) => observablesAt(lattice, traces, band, beta));
}

function checkBeta({ totalCoupling }: Lattice, beta: number): void {
  if (!(beta > 0)) throw new InputError(`β must be positive, but is ${beta}.`);
  if (beta * totalCoupling <= MAX_BETA_COUPLING) return;
  throw new InputError(
    `On this lattice exact thermal values are limited to β ≤ ${Number((MAX_BETA_COUPLING / totalCoupling).toPrecision(4))}, ` +
      `where β Σ J = ${MAX_BETA_COUPLING}. The ground state needs no β.`,
  );
}

/** The n-th Chebyshev coefficient of e^{−x(1 + y)} is a Bessel function, below e^{√(n² + x²) − x − n asinh(n/x)}. */
function stepsFor(x: number): number {
  let order = 4;
  while (order * Math.asinh(order / x) + x - Math.hypot(order, x) < SERIES_DECAY) order += 2;
  return order / 2;
}

/** Pairs of states in one sector number Σ_k C(N, k)² ≈ 4^N/√(πN), and half of the bonds can flip in a state. */
function checkWork(lattice: Lattice, steps: number): void {
  const { sites, bonds } = lattice;
  const pairs = 4 ** sites / Math.sqrt(Math.PI * sites) / (2 * translationsOf(lattice).length);
  const work = (pairs * steps * bonds.count) / 2;
  if (work <= MAX_WORK) return;
  throw new InputError(
    `The exact trace would take ${work.toExponential(1)} operations, and the limit is ${MAX_WORK.toExponential(1)}. ` +
      'Use fewer sites, a lower β or periodic boundaries.',
  );
}

function observablesAt(lattice: Lattice, traces: Traces, band: Band, beta: number): ExactObservables {
  const { sites, lengths } = lattice;
  const lowest = band.centre - band.radius;
  const trace = (moments: Float64Array, factor: (energy: number) => number = () => 1) =>
    quadrature(moments, band).reduce(
      (sum, { energy, weight }) => sum + weight * factor(energy) * Math.exp(-beta * (energy - lowest)),
      0,
    );
  const partition = trace(traces.plain);
  const energy = trace(traces.plain, (level) => level) / partition;
  const variance = trace(traces.plain, (level) => (level - energy) ** 2) / partition;
  const [windingTau2, windingX2, staggered, wave, heat] = [
    ...[traces.uniform, traces.twist, traces.staggered, traces.wave].map(
      (moments) => trace(moments) / partition,
    ),
    beta ** 2 * variance,
  ].map((value) => Math.max(0, Number(value.toFixed(DECIMALS))));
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
  };
}
