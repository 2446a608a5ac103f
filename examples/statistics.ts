// Error bars for correlated measurements, with @magnon/statistics alone.
import { checkColumn, formatEstimate, independentBins, jackknife, seededRandom } from '@magnon/statistics';
import type { Sample } from '@magnon/statistics';

/** A Markov chain whose steps are normal with variance 1. Each row holds x² and x⁴. */
function runChain(seed: number): Sample {
  const random = seededRandom(seed);
  let x = random.normal();
  const rows = Array.from({ length: 20_000 }, () => {
    x = 0.8 * x + 0.6 * random.normal();
    return [x ** 2, x ** 4];
  });
  return { rows };
}

const series = [1, 2, 3, 4].map(runChain);
const binderRatio = jackknife(independentBins(series), ([second, fourth]) => fourth / second ** 2);

console.log(`⟨x⁴⟩/⟨x²⟩² = ${formatEstimate(binderRatio)}, exactly 3`);
for (const { message } of checkColumn(series, 1)) console.warn(`⟨x⁴⟩: ${message}`);
