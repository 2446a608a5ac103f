import { runMeasurement, type Definition, type Tools } from '@magnon/definition';
import { workloadAt } from '@magnon/driver';
import { benchGpu, describeDeviceTest, testDevice as testGpu } from '@magnon/hardware';
import { againstOneThread, describeGpuBench, describeRatios, runComparisons } from '@magnon/hardware/bench';
import { createCpuEngine } from '@magnon/sampler-cpu/browser';
import { describeAdapter } from '@magnon/sampler-gpu';
import { findAdapter } from './adapter.js';
import { openGpu } from './engines.js';

/** What to test, the seconds of each benchmark's timing, and those of the whole test of the GPU. */
interface Wanted {
  readonly parts: readonly Part[];
  readonly seconds: number;
  readonly limit: number;
}

type Part = 'engines' | 'device' | 'workers' | 'gpu';

/** Those of `magnon bench`. */
const SIZES = { workers: 16, gpu: 8 };
const ROUNDS = 4;

const cpuWith = async (threads?: number) => createCpuEngine({ threads });

/** The result has the fields of `magnon devices --test` and of `magnon bench`, and the document of the check. */
export async function testDevice(
  checker: Definition | undefined,
  { parts, seconds, limit }: Wanted,
  tools: Tools,
) {
  const cores = navigator.hardwareConcurrency;
  const progressOf = (part: Part, name: string) => (stage: string, fraction: number) =>
    tools.onProgress?.(`${name}: ${stage}`, (parts.indexOf(part) + fraction) / parts.length);
  const isWanted = (part: Part) => parts.includes(part) && !tools.stop?.aborted;
  const engines = await tools.engines();
  const info = (await findAdapter())?.info;
  const adapter = info && describeAdapter(info);

  const check =
    checker && parts.includes('engines')
      ? await runMeasurement(
          checker,
          {},
          { engines: async () => engines, onProgress: progressOf('engines', 'checking') },
        )
      : undefined;

  // It opens the GPU itself, whichever engine the form names.
  const device = parts.includes('device')
    ? await testGpu({
        openGpu: (team) => openGpu({ team }),
        cpu: engines[0],
        seconds: limit,
        stop: tools.stop,
        onCase: progressOf('device', 'testing the GPU'),
      })
    : undefined;

  const counts = [...new Set([2, Math.max(2, cores)])];
  const ratios = isWanted('workers')
    ? await runComparisons(
        counts.map((threads) => againstOneThread(workloadAt(SIZES.workers), threads)),
        cpuWith,
        { rounds: ROUNDS, seconds, onProgress: progressOf('workers', 'timing the CPU') },
      )
    : undefined;

  const gpu =
    adapter && isWanted('gpu')
      ? await benchGpu({
          task: workloadAt(SIZES.gpu),
          seconds,
          // A software adapter takes long to compile for each team, and gains from none.
          team: adapter.software ? ['auto'] : undefined,
          openGpu: (team) => openGpu({ team }),
          openCpu: cpuWith,
          onProgress: progressOf('gpu', 'timing the GPU'),
        })
      : undefined;

  return {
    agree: check && check.status === 'done',
    ...device,
    // The check of the engines says nothing of a GPU that it did not have.
    hadGpu: engines.some((engine) => engine.adapter),
    check: check?.document,
    machine: `The browser reports ${cores} core${cores === 1 ? '' : 's'}, and ${adapter ? `the WebGPU adapter ${adapter.name}` : 'no WebGPU adapter'}.`,
    ratios,
    ...gpu,
    shown: {
      device: device && describeDeviceTest(device),
      ratios: ratios && describeRatios(ratios),
      gpu: gpu && describeGpuBench(gpu),
    },
    warnings: [...(check?.document.warnings ?? []), ...(gpu?.warnings ?? [])],
  };
}
