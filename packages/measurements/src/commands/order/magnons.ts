// The terms of m² in 1/L and in ln L/L², which in two dimensions follow from ρ_s, χ⊥ and the shape of space-time.
import { formatNumber } from '@magnon/definition';
import { combinedError, takeLimit, type SizeFit, type SizeForm } from '@magnon/fitting';
import type { Estimate } from '@magnon/statistics';
import type { Limit } from './forms.js';
import type { OrderSize } from './size.js';
import type { Symmetry } from './symmetry.js';

/**
 * The magnon (n, m) has an energy in proportion to r = √(n² + `skew` nm + m²). `deficit` is the integral of 1/r over the
 * plane less its sum over all magnons but (0, 0): −4 ζ(1/2) L₋₄(1/2) and −6 ζ(1/2) L₋₃(1/2), with Dirichlet's L series.
 */
const TORI = {
  square: { skew: 0, deficit: 3.90026492 },
  hexagonal: { skew: 1, deficit: 4.21342264 },
};
/** Magnons with a larger βω are not excited. */
const UNEXCITED = 20;
/** The terms hold the limit itself. Each pass cuts what is left of the free fit several times. */
const PASSES = 3;
const REMAINDER = { powers: [2], open: true };

/** The correction `linear`/L + `logarithmic` ln L/L², with L in cells. */
export interface MagnonTerms {
  readonly linear: number;
  readonly logarithmic: number;
}

const valueAt = ({ linear, logarithmic }: MagnonTerms, size: number): number =>
  linear / size + (logarithmic * Math.log(size)) / size ** 2;

/**
 * The terms of m²(L)/m_s² at the β/L of a size, given ρ_s and χ⊥. Each magnon turns the order by the squared angle
 * coth(βω/2)/(2χ⊥Nω) in each direction across it, and a finite lattice has less of that than the infinite one. Pairs of
 * magnons correlate two spins as 1/r², whose sum over the lattice is the logarithm.
 */
export function magnonTerms(
  one: OrderSize,
  stiffness: number,
  susceptibility: number,
  symmetry: Symmetry,
): MagnonTerms {
  const { components, transverse, torus = 'square' } = symmetry;
  const { skew, deficit } = TORI[torus];
  // βNρ_s/L² and Nχ⊥/β, each over the size.
  const inSpace = (transverse * one.windingX2.mean * stiffness) / (one.stiffness.mean * one.size);
  const inTime = (transverse * one.windingTau2.mean * susceptibility) / (one.susceptibility.mean * one.size);
  const thermal = excitedSum(2 * Math.PI * Math.sqrt(inSpace / inTime), skew);
  return {
    linear: ((components - 1) * (deficit - thermal)) / (4 * Math.PI * Math.sqrt(inSpace * inTime)),
    logarithmic: logarithmOf(inSpace * inTime * Math.sqrt(1 - skew ** 2 / 4), symmetry),
  };
}

/** `product` is ρ_s χ⊥ per area each, times the area of a cell. */
const logarithmOf = (product: number, { components }: Symmetry): number =>
  (components - 1) / (16 * Math.PI * product);

/** Σ [coth(βω/2) − 1]/r over the magnons, the lowest of which has βω = `lowest`. */
function excitedSum(lowest: number, skew: number): number {
  const reach = Math.ceil(UNEXCITED / lowest);
  let sum = 0;
  for (let n = -reach; n <= reach; n++) {
    for (let m = -reach; m <= reach; m++) {
      const radius = Math.sqrt(n ** 2 + skew * n * m + m ** 2);
      if (radius > 0) sum += 2 / (radius * Math.expm1(lowest * radius));
    }
  }
  return sum;
}

/** Takes the limit of m² again, with both terms known and not fitted. Their doubt joins the systematic error. */
export function withKnownTerms(free: Limit, rho: Estimate, chi: Estimate, symmetry: Symmetry): Limit {
  const { sizes } = free;
  const termsAt = (stiffness: number, susceptibility: number) =>
    magnonTerms(sizes[sizes.length - 1], stiffness, susceptibility, symmetry);
  const terms = termsAt(rho.mean, chi.mean);
  // The two limits come from the same runs, so their errors are taken to move together.
  const moved = termsAt(rho.mean - combinedError(rho), chi.mean - combinedError(chi));

  let limit = free;
  for (let pass = 0; pass < PASSES; pass++) {
    const { value } = limit;
    const known = { linear: value.mean * terms.linear, logarithmic: value.mean * terms.logarithmic };
    const points = sizes.map(({ size, magnetizationSquared: { mean, error } }) => ({
      size,
      value: { mean: mean - valueAt(known, size), error },
      shift: Math.hypot(
        value.mean * (valueAt(moved, size) - valueAt(terms, size)),
        combinedError(value) * valueAt(terms, size),
      ),
    }));
    const { fit, ...found } = takeLimit(points, REMAINDER);
    limit = { ...found, sizes, ...(fit && { fit: restored(fit, known) }) };
  }
  return limit;
}

/**
 * Takes the limit of m² again where the terms are not known. Powers of 1/L cannot follow the logarithm, so its effect
 * joins the systematic error. It is estimated as if the torus were square, from the values at the largest size.
 */
export function withUnknownTerms({ sizes, value }: Limit, form: SizeForm, symmetry: Symmetry): Limit {
  const last = sizes[sizes.length - 1];
  const product = (symmetry.transverse ** 2 * last.windingX2.mean * last.windingTau2.mean) / last.size ** 2;
  const logarithmic = product > 0 ? value.mean * logarithmOf(product, symmetry) : 0;
  const points = sizes.map(({ size, magnetizationSquared }) => ({
    size,
    value: magnetizationSquared,
    shift: valueAt({ linear: 0, logarithmic }, size),
  }));
  return { ...takeLimit(points, form), sizes };
}

/** The fit with the known terms put back, so that it describes m² itself. */
function restored(fit: SizeFit, known: MagnonTerms): SizeFit {
  const term = (factor: number) => `${factor < 0 ? '−' : '+'} ${formatNumber(Math.abs(factor), 3)}`;
  return {
    ...fit,
    form: fit.form.replace('c', `c ${term(known.linear)}/L ${term(known.logarithmic)} ln(L)/L^2`),
    points: fit.points.map((point) => ({
      ...point,
      value: { ...point.value, mean: point.value.mean + valueAt(known, point.size) },
    })),
    curve: fit.curve.map(({ inverseSize, value }) => ({
      inverseSize,
      value: value + (inverseSize > 0 ? valueAt(known, 1 / inverseSize) : 0),
    })),
  };
}
