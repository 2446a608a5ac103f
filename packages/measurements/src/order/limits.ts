import { takeLimit, type SizeForm } from '@magnon/fitting';
import type { Estimate } from '@magnon/statistics';
import { FEWEST_SIZES, formsOf, type SeriesName } from './forms.js';
import type { OrderSize } from './size.js';
import type { Symmetry } from './symmetry.js';

/** A limit, with the sizes that it rests on. */
export type Limit = ReturnType<typeof takeLimit> & { readonly sizes: readonly OrderSize[] };

/** The limits of one series of sizes. One is absent if too few sizes follow its form. */
export type Limits = { readonly energy: Limit } & Partial<Record<SeriesName, Limit>>;

/** How far a size may be from one rigid order parameter, in its Binder ratio and in its part across an easy plane. */
const RIGID = 0.1;
/** The largest β/(χ⊥N). The levels of the rotor then change χ by under 10⁻³ beyond any powers of 1/L. */
const COLDEST_TOWER = 1.5;

/** Whether the order of a size turns as a whole, among the directions that it has in the infinite lattice. */
const isRigid = ({ binderRatio, outOfPlane = 0 }: OrderSize, symmetry: Symmetry): boolean =>
  binderRatio.mean < (1 + RIGID) * symmetry.binderRatio && outOfPlane < RIGID;

/** β times the spacing 1/(χ⊥N) of the tower of rotor states, if that is small. It is huge if the tower is frozen. */
export const towerOf = ({ windingTau2 }: Pick<OrderSize, 'windingTau2'>, { transverse }: Symmetry): number =>
  1 / (transverse * windingTau2.mean);

/** The largest sizes, down to the first that fails. */
const lastThat = (sizes: readonly OrderSize[], passes: (size: OrderSize) => boolean) =>
  sizes.slice(sizes.findLastIndex((size) => !passes(size)) + 1);

const limitOf = (sizes: readonly OrderSize[], name: SeriesName, form: SizeForm): Limit => ({
  ...takeLimit(
    sizes.map((one) => ({ size: one.size, value: one[name] })),
    form,
  ),
  sizes,
});

/** Extrapolates sizes of one β/L, in rising order. Without order only the energy has a limit. */
export function takeLimits(
  sizes: readonly OrderSize[],
  dimensions: number,
  symmetry: Symmetry,
  ordered: boolean,
): Limits {
  const forms = formsOf(dimensions, symmetry);
  const rigid = ordered ? lastThat(sizes, (size) => isRigid(size, symmetry)) : [];
  const rotating = lastThat(rigid, (size) => towerOf(size, symmetry) <= COLDEST_TOWER);
  const among = (chosen: readonly OrderSize[], name: SeriesName) =>
    chosen.length >= FEWEST_SIZES && { [name]: limitOf(chosen, name, forms[name]) };
  return {
    energy: limitOf(sizes, 'energy', forms.energy),
    ...among(rigid, 'magnetizationSquared'),
    ...among(rigid, 'stiffness'),
    ...among(rotating, 'susceptibility'),
  };
}

/** The square root of a positive value. */
export function rootOf({ mean, error, systematic = 0 }: Estimate): Estimate {
  const root = Math.sqrt(mean);
  return { mean: root, error: error / (2 * root), systematic: systematic / (2 * root) };
}

/** √(ρ_s/χ⊥). The statistical errors have the covariance of their runs, and the systematic ones count as independent. */
export function velocityOf(stiffness: Limit, susceptibility: Limit): Estimate {
  const covariance = susceptibility.sizes.reduce(
    (sum, size, at) =>
      sum + size.covariance * susceptibility.influence[at] * stiffness.influence[stiffness.sizes.indexOf(size)],
    0,
  );
  const [above, below] = [stiffness.value, susceptibility.value];
  const ratio = above.mean / below.mean;
  const variance = above.error ** 2 + (ratio * below.error) ** 2 - 2 * ratio * covariance;
  return rootOf({
    mean: ratio,
    error: Math.sqrt(variance) / below.mean,
    systematic: Math.hypot(above.systematic ?? 0, ratio * (below.systematic ?? 0)) / below.mean,
  });
}
