/** The upper one of the middle two, if their number is even. */
export const median = (values: readonly number[]): number =>
  values.toSorted((left, right) => left - right)[values.length >> 1];

/** The difference from each value to the next. */
export const stepsOf = (values: readonly number[]): number[] =>
  values.slice(1).map((value, at) => value - values[at]);

/** The share of the steps that equal the typical one, but for rounding. It is 0 if that step is 0. */
export function evenShare(values: readonly number[]): number {
  const steps = stepsOf(values);
  const usual = median(steps);
  return steps.filter((step) => Math.abs(step - usual) < 1e-3 * Math.abs(usual)).length / steps.length;
}
