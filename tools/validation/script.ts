import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { createInterface } from 'node:readline';
import type { Row } from './section.js';

/**
 * Runs a check that lies among the tests, and makes a row of the groups of each line that matches `pattern`.
 * It throws if the check fails though no row shows a miss.
 */
export async function* rowsOfScript(
  path: string,
  pattern: RegExp,
  rowOf: (groups: string[]) => Row,
): AsyncIterable<Row> {
  const words = ['--conditions=@magnon/source', '--import=tsx', path];
  const child = spawn(process.execPath, words, { stdio: ['ignore', 'pipe', 'inherit'] });
  const closed = once(child, 'close');
  let hasMissed = false;
  for await (const line of createInterface(child.stdout)) {
    const match = pattern.exec(line);
    if (!match) continue;
    const row = rowOf(match.slice(1));
    hasMissed ||= row.passed === false;
    yield row;
  }
  const [status] = await closed;
  if (status !== 0 && !hasMissed) throw new Error(`${path} failed.`);
}
