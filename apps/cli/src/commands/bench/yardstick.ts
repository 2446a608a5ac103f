import { execFile } from 'node:child_process';
import { existsSync, mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { promisify } from 'node:util';
import { expectedOperators, type ThermalTask } from '@magnon/engine';
import { BINS, type Contender, type Timing } from '@magnon/hardware/bench';
import { STOP_SIGNALS } from '../../signals.js';

const execute = promisify(execFile);

/** Shorter bins than ten sweeps would be correlated, and understate the error. */
export const FEWEST_SWEEPS = 10 * BINS;
/** Only sizes the rounds. */
export const ROUGH_SECONDS_PER_OPERATOR = 50e-9;

export interface Yardstick {
  contender(task: ThermalTask): Contender;
  dispose(): void;
}

/** `tools/yardstick/sse.c` of the checkout or the package that this command runs from. */
export function findYardstick(): string | undefined {
  for (let folder = fileURLToPath(import.meta.url); folder !== dirname(folder);) {
    folder = dirname(folder);
    const path = join(folder, 'tools', 'yardstick', 'sse.c');
    if (existsSync(path)) return path;
  }
  return undefined;
}

/** Compiles the textbook SSE in C, with `$CC` or `cc`, for this very processor. */
export async function compileYardstick(source: string): Promise<Yardstick> {
  const folder = mkdtempSync(join(tmpdir(), 'magnon-yardstick-'));
  const children = new AbortController();
  const { signal } = children;
  function dispose(): void {
    children.abort();
    rmSync(folder, { recursive: true, force: true });
    for (const name of STOP_SIGNALS) process.off(name, endAll);
  }
  // A signal to this process alone would leave its child running.
  function endAll(name: NodeJS.Signals): void {
    dispose();
    process.kill(process.pid, name);
  }
  for (const name of STOP_SIGNALS) process.on(name, endAll);
  const program = join(folder, 'sse');
  try {
    await execute(process.env.CC || 'cc', ['-O3', '-march=native', source, '-o', program, '-lm'], { signal });
  } catch (error) {
    dispose();
    throw error;
  }
  const contender =
    (task: ThermalTask): Contender =>
    async (seconds, round) => {
      const sweeps = Math.ceil(seconds / (ROUGH_SECONDS_PER_OPERATOR * expectedOperators(task)));
      const numbers = [2, task.model.size[0], task.beta, Math.max(FEWEST_SWEEPS, sweeps), round + 1];
      return JSON.parse((await execute(program, numbers.map(String), { signal })).stdout) as Timing;
    };
  return { contender, dispose };
}
