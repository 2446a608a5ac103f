import { defineCalculation, parameter, types, type Definition, type Section } from '@magnon/definition';
import * as z from 'zod/mini';

const PARTS = ['engines', 'workers', 'gpu'] as const;

const table = z.object({
  header: z.array(z.string()),
  rows: z.array(z.array(z.union([z.string(), z.number()]))),
});

const schema = z.object({
  agree: z.optional(z.boolean()),
  check: z.optional(z.unknown()),
  machine: z.string(),
  shown: z.object({
    ratios: z.optional(table),
    gpu: z.optional(z.object({ heading: z.string(), rates: table, note: z.string(), passes: table })),
  }),
});

/** "Test this device": the calculation that compares the engines, and then the benchmarks of `magnon bench`. */
export function defineDeviceTest(definitions: readonly Definition[]) {
  const check = definitions.find((each) => each.kind === 'calculation' && each.comparesEngines);
  return defineCalculation({
    name: 'test-device',
    summary:
      'Check that the engines of this device give the right bits, and measure their speed. Keep the device otherwise idle.',
    examples: [],
    parameters: {
      only: parameter(types.list(types.choice(PARTS)), `some of ${PARTS.join(', ')}`, { automatic: 'all' }),
      time: parameter(types.duration, 'for each timing', { default: '2s' }),
    },
    comparesEngines: true,
    prepare: ({ only = [...PARTS], time }) => ({
      compute: async (tools) =>
        (await import('./worker/test-device.js')).testDevice(check, only, time, tools),
    }),
    fails: ({ agree }) => agree === false,
    result: schema,
    describe({ agree, check: checked, machine, shown: { ratios, gpu } }, { describeTask }) {
      const ofCheck = checked === undefined ? undefined : describeTask({ value: checked, path: 'check.' });
      const ofKernel: Section | undefined = gpu && {
        name: 'kernel',
        title: 'One measured sweep of one chain, as the GPU kernel counts it',
        details: [gpu.passes],
        figures: [],
      };
      const verdict = agree ? 'the engines agree' : 'the engines DISAGREE';
      return {
        subject: agree === undefined ? 'This device' : `This device: ${verdict}`,
        summary: ratios,
        details: gpu && [gpu.rates],
        notes: [machine, ...(gpu ? [`${gpu.heading}. ${gpu.note}`] : [])],
        figures: [],
        parts: [ofCheck ?? [], ofKernel ?? []].flat(),
        repeat: {
          command: [
            ...(check ? [`magnon ${check.name}`] : []),
            'magnon bench --only threads',
            'magnon bench --engine gpu',
          ].join('\n'),
        },
      };
    },
  });
}
