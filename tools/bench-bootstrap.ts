/**
 * Times the gpu.js bootstrap against the plain one. Every timing is the first call in a new process, as a command
 * meets it, so that of gpu.js includes loading the library and compiling the kernel.
 *
 *   npx tsx --conditions=@magnon/source tools/bench-bootstrap.ts [RESAMPLESxBINSxOBSERVABLES ...]
 */
import { execFileSync } from 'node:child_process';
import { cpuResampler, seededRandom } from '@magnon/statistics';

const DEFAULT_SHAPES = ['1000x64x64', '1000x5000x8', '1000x5000x64', '1000x5000x256', '10000x1000x128'];
const CHILD_FLAG = '--time-one';

async function timeOne(name: string, shape: string): Promise<number> {
  const [resamples, bins, observables] = shape.split('x').map(Number);
  const { uniform } = seededRandom(1);
  const rows = Array.from({ length: bins }, () => Float64Array.from({ length: observables }, uniform));
  const start = performance.now();
  const gpu = name === 'gpu.js' ? (await import('@magnon/statistics-gpu')).createGpuResampler() : undefined;
  await (gpu ?? cpuResampler).resample({ rows }, { resamples, seed: 1 });
  await gpu?.dispose();
  return performance.now() - start;
}

function timeInNewProcess(name: string, shape: string): number {
  const command = [...process.execArgv, process.argv[1], CHILD_FLAG, name, shape];
  return Number(execFileSync(process.execPath, command, { encoding: 'utf8' }));
}

function compare(shapes: string[]): void {
  console.log('resamples × bins × observables   plain (ms)  gpu.js (ms)  speed-up');
  for (const shape of shapes) {
    const [plain, gpu] = ['plain', 'gpu.js'].map((name) => timeInNewProcess(name, shape));
    const figures = [plain.toFixed(0), gpu.toFixed(0), (plain / gpu).toFixed(2)];
    console.log(shape.padEnd(30) + figures.map((figure) => figure.padStart(12)).join(''));
  }
}

const args = process.argv.slice(2);
if (args[0] === CHILD_FLAG) {
  process.stdout.write(String(await timeOne(args[1], args[2])));
} else if (args.every((shape) => /^\d+x\d+x\d+$/.test(shape))) {
  compare(args.length > 0 ? args : DEFAULT_SHAPES);
} else {
  console.error('A shape is RESAMPLESxBINSxOBSERVABLES, such as 1000x5000x64.');
  process.exitCode = 2;
}
