import {
  betaParameters,
  defineSimulation,
  estimate,
  label,
  modelOf,
  modelParameters,
  parameter,
  pointAt,
  types,
} from '@magnon/definition';
import { findThermalization } from '@magnon/driver';
import { estimateChecked, thermalData } from '@magnon/measurements';
import * as z from 'zod/mini';

/** The Wilson ratio χT/C of one lattice, at a β and at its multiples. */
export const wilson = defineSimulation({
  name: 'wilson',
  summary: 'Measure the Wilson ratio χT/C.',
  examples: ['magnon wilson --lattice chain --size 16 --beta 1 --steps 3'],
  parameters: {
    ...modelParameters,
    ...betaParameters('the lowest inverse temperature', { unit: '1/J', required: true }),
    steps: parameter(types.integer(1, 16), 'how many multiples of β to measure', { default: '2' }),
  },
  defaultSeconds: 10,

  prepare(values, context) {
    const model = modelOf(values, context);
    const betas = Array.from({ length: values.steps }, (_, step) => (step + 1) * values.beta);
    return {
      method: {
        // The plan lists the runs to sample. Short pilot runs find how long each must thermalize.
        async plan(planner) {
          const runs = [];
          for (const beta of betas) {
            const task = { kind: 'thermal', model, beta, measure: 'winding' } as const;
            runs.push({ task, thermalization: await findThermalization(planner, task), share: 1 });
          }
          return { runs, notes: null };
        },
        // The analysis turns their bins into the result, with jackknife errors and the checks of the bins.
        async analyze(records) {
          const found = records.map((record) => {
            const { task, series, observables } = thermalData(record);
            const { susceptibility, specificHeat } = observables;
            const ratio = (means: readonly number[]) =>
              susceptibility(means) / specificHeat(means) / task.beta;
            return { beta: task.beta, ...estimateChecked(series, ratio) };
          });
          return {
            points: found.map(({ beta, estimate: ratio }) => ({ beta, ratio })),
            warnings: found.flatMap(({ beta, findings }) =>
              findings.map(({ message }) => `β = ${beta}: ${message}.`),
            ),
          };
        },
      },
    };
  },

  result: z.object({ points: z.array(z.object({ beta: z.number(), ratio: estimate })) }),

  describe: ({ points }) => ({
    subject: 'Wilson ratio',
    headline: points
      .slice(-1)
      .map(({ beta, ratio }) => ({ key: 'wilson', name: 'W', value: ratio, note: `at β = ${beta}` })),
    details: [{ header: [label`$β$`, label`$W$`], rows: points.map(({ beta, ratio }) => [beta, ratio]) }],
    figures: [
      {
        name: 'wilson',
        title: 'Wilson ratio against temperature',
        caption: 'The line only joins the points.',
        x: { name: 'temperature', label: label`$T$` },
        y: { name: 'ratio', label: label`$χT/C$` },
        series: [
          { kind: 'joined', label: 'QMC', points: points.map(({ beta, ratio }) => pointAt(1 / beta, ratio)) },
        ],
      },
    ],
  }),
});
