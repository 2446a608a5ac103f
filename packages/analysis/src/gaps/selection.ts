import { relax, weigh, type PoleProblem, type Spectrum } from './poles.js';

/** A pole is kept if it lowers χ² by this much. A higher bar biases the gap upwards, a lower one downwards. */
const LEAST_GAIN = 2;
/** A lowest pole that does not dominate even the last time is usually noise, and needs four standard errors. */
const DOMINANT_SHARE = 0.5;
const WEAK_POLE_GAIN = 16;
const MOST_POLES = 6;
/** A new pole starts at these multiples of an old one, while those below give way by these factors. */
const STARTS_ABOVE = [1.3, 2, 4];
const GIVING_WAY = [1, 0.9];
const STARTS_BELOW = [0.2, 0.5];

/** The lowest pole's share of the fitted correlation at the last time. */
export function lastShare({ times, decay }: PoleProblem, { rates, weights }: Spectrum): number {
  const terms = rates.map((rate, pole) => weights[pole] * decay.value(rate, times[times.length - 1]));
  return terms[0] / terms.reduce((sum, term) => sum + term);
}

/**
 * Fits one pole, then two and so on until χ² stops improving, and gives all these fits. `data` is whitened.
 * `starts[i]` holds rates to start the fit of i + 1 poles from; only the first is needed.
 */
export function addPoles(
  problem: PoleProblem,
  data: readonly number[],
  starts: readonly (readonly number[])[],
): Spectrum[] {
  const fits = [relax(problem, data, starts[0])];
  while (fits.length < MOST_POLES && 2 * (fits.length + 1) < problem.times.length) {
    const last = fits[fits.length - 1];
    const warm = fits.length < starts.length ? relax(problem, data, starts[fits.length]) : undefined;
    const candidates = warm && warm.chiSquared < Infinity ? [warm] : withAnotherPole(problem, data, last);
    const next = lowestChiSquared(candidates.filter((candidate) => improves(problem, last, candidate)));
    if (!next) break;
    fits.push(next);
  }
  return fits;
}

function improves(problem: PoleProblem, last: Spectrum, next: Spectrum): boolean {
  const needed = lastShare(problem, next) < DOMINANT_SHARE ? WEAK_POLE_GAIN : LEAST_GAIN;
  return last.chiSquared - next.chiSquared > needed;
}

/** The best fit with a new pole above the lowest, and, if χ² leaves room for it, with one below. */
function withAnotherPole(problem: PoleProblem, data: readonly number[], { rates, chiSquared }: Spectrum) {
  const above = rates.flatMap((old, index) =>
    STARTS_ABOVE.flatMap((multiple) =>
      GIVING_WAY.map((factor) =>
        [...rates.map((rate, pole) => (pole <= index ? rate * factor : rate)), old * multiple].sort(
          (a, b) => a - b,
        ),
      ),
    ),
  );
  const below = STARTS_BELOW.map((multiple) => [rates[0] * multiple, ...rates]);
  return (chiSquared > WEAK_POLE_GAIN ? [above, below] : [above]).flatMap((starts) => {
    const best = lowestChiSquared(starts.map((start) => weigh(problem, data, start)));
    return best ? [relax(problem, data, best.rates)] : [];
  });
}

const lowestChiSquared = (fits: readonly Spectrum[]): Spectrum | undefined =>
  fits.toSorted((a, b) => a.chiSquared - b.chiSquared).find(({ chiSquared }) => chiSquared < Infinity);
