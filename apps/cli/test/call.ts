import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { readInput } from '@magnon/definition';
import { measurements } from '@magnon/measurements';
import { onTestFinished, vi } from 'vitest';
import { commandsOf } from '../src/commands/index.js';

export const ON_CPU = { engine: 'cpu', threads: 1 };

/** Works in a folder until the test ends. */
export function enterFolder(folder) {
  const home = process.cwd();
  process.chdir(folder);
  onTestFinished(() => process.chdir(home));
}

/** Works in an empty folder until the test ends. */
export function enterScratch() {
  const folder = mkdtempSync(join(tmpdir(), 'magnon-test-'));
  // These run last to first, so the folder is left before it is removed.
  onTestFinished(() => rmSync(folder, { recursive: true, force: true }));
  enterFolder(folder);
}

/** Runs a command in this process, which saves its start-up. Gives its document, with `status` and `stderr`. */
export async function call(name, positionals, flags = {}) {
  const command = commandsOf(measurements).find((each) => each.name === name);
  const names = Object.keys(command.parameters).filter((key) => command.parameters[key].positional);
  const entries = [
    ...Object.entries({ ...flags, json: true }),
    ...positionals.map((text, at) => [names[at], text]),
  ];
  const input = Object.fromEntries(entries.map(([key, text]) => [key, [`${text}`]]));
  const spies = [process.stdout, process.stderr].map((stream) =>
    vi.spyOn(stream, 'write').mockReturnValue(true),
  );
  try {
    const status = await command.run(readInput(command.parameters, input), {
      input,
      definitions: measurements,
    });
    const [stdout, stderr] = spies.map(({ mock }) => mock.calls.map(([text]) => text).join(''));
    return { status, stderr, ...(name !== 'report' && JSON.parse(stdout)) };
  } finally {
    for (const spy of spies) spy.mockRestore();
  }
}
