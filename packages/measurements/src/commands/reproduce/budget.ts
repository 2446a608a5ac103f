import type { Experiment } from './experiments.js';

/** What is kept for starting up and for the analysis: this many seconds for each experiment, within a part of all. */
const RESERVE = { seconds: 0.8, part: 0.2 };

/**
 * The seconds of each experiment, by name: its least, and its part of what is then left. If the budget is short even
 * of the least, the costliest experiments get none, except that the cheapest always runs. It depends on nothing but
 * its arguments, so that a repeated command finds its data.
 */
export function shareBudget(wanted: readonly Experiment[], seconds: number): Map<string, number> {
  const poolOf = ({ name, pool = name }: Experiment) => pool;
  const pools = new Map(
    wanted.map((experiment) => [poolOf(experiment), { ...experiment, name: poolOf(experiment) }]),
  );
  const budgets = sharePools([...pools.values()], seconds);
  return new Map(
    wanted.flatMap((experiment) => {
      const budget = budgets.get(poolOf(experiment));
      const members = wanted.filter((other) => poolOf(other) === poolOf(experiment)).length;
      return budget === undefined ? [] : [[experiment.name, budget / members]];
    }),
  );
}

function sharePools(wanted: readonly Experiment[], seconds: number): Map<string, number> {
  const usable = seconds - Math.min(RESERVE.seconds * wanted.length, RESERVE.part * seconds);
  const sum = (list: readonly Experiment[], key: 'least' | 'weight') =>
    list.reduce((total, experiment) => total + experiment[key], 0);
  const kept = wanted.toSorted((left, right) => left.least - right.least);
  while (kept.length > 1 && sum(kept, 'least') > usable) kept.pop();
  const perWeight = (usable - sum(kept, 'least')) / sum(kept, 'weight');
  return new Map(
    kept.map(({ name, least, weight }) => [name, Number((least + weight * perWeight).toPrecision(4))]),
  );
}
