import { regress, type Estimate } from '@magnon/statistics';
import { named, number, type Fields } from '@magnon/statistics/schema';

/** Δ(β_int) = gap + amplitude × e^{−decay × β_int}. */
export interface Approach extends Fields<typeof approachSchema> {}
export const approachSchema = named<Approach>()({
  gap: number,
  amplitude: number,
  decay: number,
});

/** A level at ω gives the decay (ω − Δ)/2. These bounds, in units of Δ, allow levels from 1.5Δ to 13Δ. */
const DECAY = { least: 0.25, most: 6 };
/** Relative errors below this count as equal. */
const NOISELESS = 1e-9;
const GRID_POINTS = 12;
const REFINEMENTS = 36;
const GOLDEN_SECTION = (Math.sqrt(5) - 1) / 2;

/** The coefficients of a polynomial in 1/n through the estimates for n = 1, 2, …. The first is the limit. */
export function fitOrders(estimates: readonly number[], degree: number): number[] {
  const powers = Array.from({ length: degree + 1 }, (_, power) =>
    estimates.map((_, index) => (index + 1) ** -power),
  );
  return regress(powers, estimates).coefficients;
}

/**
 * Fits the limits n → ∞ to an exponential in β_int. `roughGap` only sets the range of the decay. Their covariance is
 * left out of the weights: it would favour the shortest β_int, where a single exponential is least true.
 */
export function fitWindows(
  windows: readonly number[],
  limits: readonly Estimate[],
  roughGap: number,
): Approach {
  const weigh = (values: readonly number[]) => weighted(values, limits);
  const [constant, data] = [weigh(windows.map(() => 1)), weigh(limits.map(({ mean }) => mean))];
  const fitAt = (decay: number) =>
    regress([constant, weigh(windows.map((window) => Math.exp(-decay * window)))], data);
  const [least, most] = [DECAY.least, DECAY.most].map((bound) => Math.log(bound * roughGap));
  const decay = Math.exp(minimize((logarithm) => fitAt(Math.exp(logarithm)).misfit, least, most));
  const [gap, amplitude] = fitAt(decay).coefficients;
  return { gap, amplitude, decay };
}

/** ∂ gap/∂ limit for each window, with the decay free to follow, even where it rests on a bound. */
export function influences(
  windows: readonly number[],
  limits: readonly Estimate[],
  { decay }: Approach,
): number[] {
  const falling = windows.map((window) => Math.exp(-decay * window));
  const terms = [windows.map(() => 1), falling, falling.map((value, index) => value * windows[index])];
  const columns = terms.map((term) => weighted(term, limits));
  const units = windows.map((_, index) => windows.map((_, other) => Number(other === index)));
  return units.map((unit) => regress(columns, weighted(unit, limits)).coefficients[0]);
}

const weighted = (values: readonly number[], limits: readonly Estimate[]): number[] =>
  values.map((value, index) => value / Math.max(limits[index].error, NOISELESS * Math.abs(limits[0].mean)));

/** The best point of a grid, refined by golden sections: χ² can have several minima in the decay. */
function minimize(cost: (x: number) => number, least: number, most: number): number {
  const spacing = (most - least) / GRID_POINTS;
  const costs = Array.from({ length: GRID_POINTS + 1 }, (_, index) => cost(least + index * spacing));
  const best = least + costs.indexOf(Math.min(...costs)) * spacing;
  let [low, high] = [Math.max(least, best - spacing), Math.min(most, best + spacing)];
  for (let round = 0; round < REFINEMENTS; round++) {
    const reach = GOLDEN_SECTION * (high - low);
    if (cost(high - reach) < cost(low + reach)) high = low + reach;
    else low = high - reach;
  }
  return (low + high) / 2;
}
