import { defineCalculation, parameter, types, type Definition, type Section } from '@magnon/definition';
import * as z from 'zod/mini';

const USUAL_PARTS = ['engines', 'device', 'workers'] as const;
const PARTS = [...USUAL_PARTS, 'gpu'] as const;

const table = z.object({
  header: z.array(z.string()),
  rows: z.array(z.array(z.union([z.string(), z.number()]))),
});

const schema = z.object({
  agree: z.optional(z.boolean()),
  check: z.optional(z.unknown()),
  hadGpu: z.optional(z.boolean()),
  passed: z.optional(z.boolean()),
  verdict: z.optional(z.array(z.string())),
  checks: z.optional(z.array(z.unknown())),
  untested: z.optional(z.array(z.unknown())),
  adapter: z.optional(z.object({ software: z.boolean() })),
  machine: z.string(),
  shown: z.object({
    device: z.optional(z.array(table)),
    ratios: z.optional(table),
    gpu: z.optional(z.object({ heading: z.string(), rates: table, note: z.string(), passes: table })),
  }),
});

/** The verdict in a few words. It never lets the CPU's engines speak for a GPU that did not run. */
function subjectOf(result: z.output<typeof schema>): string {
  const { agree, hadGpu = true, passed, checks = [], untested: left = [], adapter } = result;
  const ofEngines =
    agree === undefined ? [] : [`the ${hadGpu ? '' : 'CPU '}engines ${agree ? 'agree' : 'DISAGREE'}`];
  const untested = passed === undefined ? agree !== undefined && !hadGpu : checks.length === 0;
  const ofGpu = untested
    ? ['the GPU was NOT TESTED']
    : passed === undefined
      ? []
      : [
          `the ${adapter?.software ? 'software adapter' : 'GPU'} ${passed ? `passed${left.length > 0 ? ' a part of the test' : ''}` : 'FAILED'}`,
        ];
  return ['This device', [...ofGpu, ...ofEngines].join(', and ')].filter(Boolean).join(': ');
}

/** "Test this device": the calculation that compares the engines, `magnon devices --test`, and some of `magnon bench`. */
export function defineDeviceTest(definitions: readonly Definition[]) {
  const check = definitions.find((each) => each.kind === 'calculation' && each.comparesEngines);
  return defineCalculation({
    name: 'test-device',
    summary:
      'Check that the engines of this device give the right bits, and measure their speed. Keep the device otherwise idle.',
    examples: [],
    parameters: {
      only: parameter(types.list(types.choice(PARTS)), `some of ${PARTS.join(', ')}`, {
        automatic: USUAL_PARTS.join(),
      }),
      limit: parameter(types.duration, 'the most that the part device takes', { default: '5m' }),
      time: parameter(types.duration, 'for each timing of the parts workers and gpu', { default: '2s' }),
    },
    comparesEngines: true,
    heedsStop: true,
    prepare: ({ only: parts = [...USUAL_PARTS], limit, time: seconds }) => ({
      compute: async (tools) =>
        (await import('./worker/test-device.js')).testDevice(check, { parts, seconds, limit }, tools),
    }),
    fails: ({ agree, passed, checks }) => agree === false || (passed === false && Boolean(checks?.length)),
    result: schema,
    describe(result, { describeTask, parameters }) {
      const { check: checked, machine, hadGpu, verdict, shown } = result;
      const { device: [ofChecks, ...ofSpeeds] = [], ratios, gpu } = shown;
      const ofCheck = checked === undefined ? undefined : describeTask({ value: checked, path: 'check.' });
      const ofKernel: Section | undefined = gpu && {
        name: 'kernel',
        title: 'One measured sweep of one chain, as the GPU kernel counts it',
        details: [gpu.passes],
        figures: [],
      };
      const left =
        checked !== undefined && hadGpu === false
          ? ['The engines were compared without the GPU: `engine` is cpu, or it did not open.']
          : [];
      return {
        subject: subjectOf(result),
        summary: ofChecks ?? ratios,
        details: [ofSpeeds, (ofChecks && ratios) ?? [], gpu?.rates ?? []].flat(),
        notes: [...(verdict ?? left), machine, ...(gpu ? [`${gpu.heading}. ${gpu.note}`] : [])],
        figures: [],
        parts: [ofCheck ?? [], ofKernel ?? []].flat(),
        repeat: {
          command: [
            ...(check && ofCheck ? [`magnon ${check.name}`] : []),
            ...(verdict ? [`magnon devices --test --time ${String(parameters.limit)}`] : []),
            ...(ratios ? ['magnon bench --only threads'] : []),
            ...(gpu ? ['magnon bench --engine gpu'] : []),
          ].join('\n'),
        },
      };
    },
  });
}
