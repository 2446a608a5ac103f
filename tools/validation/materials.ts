// `material` on synthetic data, whose couplings are known.
import { measure } from '@magnon/definition';
import { material, type MaterialResult } from '@magnon/measurements';
import { memoryFiles } from '@magnon/readers';
import { sum, sumOf, zScore, type Estimate } from '@magnon/statistics';
import {
  CASES,
  chainPoints,
  MASS,
  MOLAR_MASS,
  noisy,
  pointsOf,
  tableOf,
} from '../../packages/measurements/test/commands/material/synthetic.js';
import { exactly } from '../calibration/known.js';
import { against, AGAINST, type Bench, type Row, type Section } from './section.js';

type Case = (typeof CASES)[keyof typeof CASES];

const NOISE = 0.003;
const DEVIATION = [0.8, 1.25];

const fitted = ({ engine }: Bench, table: string, input: object): Promise<MaterialResult> =>
  measure(material, { file: 'data.csv', ...input }, { engine, files: memoryFiles({ 'data.csv': table }) });

/** Each fitted value with its true one. */
function pairsOf(result: MaterialResult, { sample, couplings }: Case) {
  const own = (['exchange', 'lande', 'background', 'impurities'] as const).map(
    (name) => [name, result[name] as Estimate, sample[name]] as const,
  );
  return [
    ...own,
    ...Object.entries<number>(couplings).map(
      ([name, value]) => [`couplings.${name}`, result.couplings[name], value] as const,
    ),
  ];
}

export const materials: Section = {
  name: 'materials',
  title: 'Fits of materials',
  minutes: 2,
  method: `The data are synthetic: exact moments, with a background, free spins, and noise of ${100 * NOISE}%. The ladder has four rungs and the spin-1 chain six
sites, in the data and in the fit. The first two are χ(T), and the third is M(H) at two temperatures. Each value must lie within 3σ of the true one. The data of a
uniform chain are then written in four units, and fitted to the infinite chain with one seed. Fitted to a pair, they must get the warning.`,
  header: AGAINST,
  async *measure(bench) {
    const sweeps = bench.scaled(10_000);
    for (const [label, known] of Object.entries(CASES)) {
      const table = tableOf(
        noisy(pointsOf(known.sample, known.temperatures, known.teslas), NOISE, 1),
        'M (emu/mol)',
      );
      for (const [name, found, value] of pairsOf(
        await fitted(bench, table, { ...known.input, sweeps, chains: 4 }),
        known,
      ))
        yield against(
          `${label}: \`${name}\``,
          found,
          [exactly(value), 'Exact'],
          ['exchange', 'lande'].includes(name) ? 0.05 : Infinity,
          3,
        );
    }
    const points = noisy(chainPoints(), NOISE, 1);
    const settings = { molarMass: MOLAR_MASS, mass: `${MASS}g`, sweeps: sweeps / 4, chains: 4 };
    for (const column of ['chi (emu/mol)', 'chi (emu/g)', 'chi (m^3/mol)', 'M (emu)'] as const) {
      const { exchange } = await fitted(bench, tableOf(points, column), { lattice: 'chain', ...settings });
      yield against(`chain from \`${column}\`: \`exchange\``, exchange, [exactly(20), 'Exact'], 0.01, 3);
    }
    const { misfit, residual } = await fitted(bench, tableOf(points), { lattice: 'pair', ...settings });
    yield {
      cells: ['chain as a pair: `misfit`', `${misfit}, by ${(100 * residual).toFixed(1)}%`, 'badly', '', ''],
      passed: misfit === 'badly',
    };
  },
};

/** A fit of each seed, with its own noise in the data. */
async function refitted(bench: Bench, known: Case): Promise<MaterialResult[]> {
  const points = pointsOf(known.sample, known.temperatures, known.teslas);
  const results: MaterialResult[] = [];
  for (let seed = 1; seed <= bench.scaled(100); seed++) {
    const input = { ...known.input, seed, sweeps: 4000, chains: 4 };
    results.push(await fitted(bench, tableOf(noisy(points, NOISE, seed)), input));
  }
  return results;
}

const scoresOf = (result: MaterialResult, known: Case) =>
  pairsOf(result, known).map(([, found, value]) => zScore(found, value));

/** A row for each fitted value. */
function scatterOf(label: string, results: readonly MaterialResult[], known: Case): Row[] {
  const { length } = results;
  return pairsOf(results[0], known).map(([name], at) => {
    const scores = results.map((result) => scoresOf(result, known)[at]);
    const mean = sum(scores) / length;
    const deviation = Math.sqrt(sumOf(scores, (score) => (score - mean) ** 2) / (length - 1));
    const share =
      sumOf(results, ({ correlations }) => correlations.simulationShares[correlations.names.indexOf(name)]) /
      length;
    return {
      cells: [
        `${label}: \`${name}\``,
        length,
        mean.toFixed(2),
        deviation.toFixed(2),
        `${Math.round(100 * share)}%`,
      ],
      passed: deviation >= DEVIATION[0] && deviation <= DEVIATION[1],
    };
  });
}

export const materialErrors: Section = {
  name: 'material-errors',
  title: 'The errors of a fitted material',
  minutes: 30,
  method: `The three cases of [the fits of materials](#fits-of-materials) are fitted again and again, each time with other noise in the data and another seed. The runs
are so short that they make a good part of the errors. The deviation of z must lie between ${DEVIATION.join(' and ')}.

- The pair's coldest runs meet no excitation at all, so their errors are [upper bounds](conventions.md#errors). Those make most of the error of \`impurities\`, which is therefore too large.
- The small ladder has a second solution, at a weak rung coupling. A fit that cannot exclude it warns and has wide errors, so those fits are counted apart, and must lie within 4σ.`,
  header: ['Value', 'Fits', 'Mean of z', 'Deviation of z', 'Share of the simulations in the variance'],
  async *measure(bench) {
    const { pair, ladder, 'spin-1 chain': chain } = CASES;
    yield* scatterOf('spin-1 chain', await refitted(bench, chain), chain);
    yield* scatterOf('pair', await refitted(bench, pair), pair);
    const results = await refitted(bench, ladder);
    const [clear, warned] = [false, true].map((warns) =>
      results.filter(({ warnings }) => warnings.length > 0 === warns),
    );
    yield* scatterOf('ladder', clear, ladder);
    const worst = Math.max(0, ...warned.flatMap((result) => scoresOf(result, ladder)).map(Math.abs));
    yield {
      cells: ['ladder: all, in the fits that warn', warned.length, '', `At most ${worst.toFixed(1)}σ`, ''],
      passed: worst <= 4,
    };
  },
};
