import { dot, regress, type Regression } from '@magnon/statistics';

/** A column joins the fit only if it lowers the misfit by this part. */
const LEAST_GAIN = 1e-9;

/**
 * `regress` with no coefficient negative, by the active-set method of Lawson and Hanson. `used` lists the columns with a
 * positive coefficient. That list from a similar problem is a good `start`.
 */
export function regressPositive(
  columns: readonly (readonly number[])[],
  target: readonly number[],
  start: readonly number[] = [],
): Regression & { used: readonly number[] } {
  /** Moves from positive coefficients towards the unconstrained fit, and drops each column that reaches zero. */
  function settle(
    used: readonly number[],
    from: readonly number[],
  ): Regression & { used: readonly number[] } {
    const fit = regress(
      used.map((column) => columns[column]),
      target,
    );
    const reaches = fit.coefficients.map((to, at) => (to > 0 ? Infinity : from[at] / (from[at] - to) || 0));
    const reach = Math.min(...reaches);
    if (reach === Infinity) return { ...fit, used };
    const moved = from.map((value, at) => value + reach * (fit.coefficients[at] - value));
    const dropped = reaches.indexOf(reach);
    return settle(used.toSpliced(dropped, 1), moved.toSpliced(dropped, 1));
  }

  const lengths = columns.map((column) => Math.sqrt(dot(column, column)));
  let best = settle(
    start,
    start.map((column) => 1 / lengths[column]),
  );
  for (;;) {
    const { used, coefficients, residuals, misfit } = best;
    const pulls = columns.map((column, at) =>
      used.includes(at) ? 0 : dot(column, residuals) / lengths[at] || 0,
    );
    const strongest = Math.max(...pulls);
    if (!(strongest > 0)) return best;
    const next = settle([...used, pulls.indexOf(strongest)], [...coefficients, 0]);
    if (!(next.misfit < (1 - LEAST_GAIN) * misfit)) return best;
    best = next;
  }
}
