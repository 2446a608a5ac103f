import { execFileSync, spawn, type ChildProcess } from 'node:child_process';
import { once } from 'node:events';
import { text } from 'node:stream/consumers';
import { fileURLToPath } from 'node:url';

const pathOf = (path: string) => fileURLToPath(new URL(`../../${path}`, import.meta.url));

/** The built command, or with MAGNON_FROM_SOURCE=1 the source. */
const entry = process.env.MAGNON_FROM_SOURCE
  ? ['--conditions=@magnon/source', '--import=tsx', pathOf('apps/cli/src/main.ts')]
  : [pathOf('apps/cli/bin/magnon.js')];

/** `output` is what it printed, or undefined if it was killed. It rejects if the command fails. */
export function start(...words: string[]): { child: ChildProcess; output: Promise<string | undefined> } {
  const child = spawn(process.execPath, [...entry, ...words], { cwd: pathOf('') });
  const output = Promise.all([once(child, 'close'), text(child.stdout), text(child.stderr)]).then(
    ([[status], stdout, stderr]) => {
      if (/damaged/.test(stderr) || status > 0) throw new Error(`magnon ${words.join(' ')}: ${stderr}`);
      return status === 0 ? stdout : undefined;
    },
  );
  return { child, output };
}

const PRINT_PEAK =
  "data:text/javascript,process.on('exit', () => console.log(process.resourceUsage().maxRSS))";

/** The time of a command, and its largest resident memory. */
export function costOfRun(...words: string[]): { seconds: number; megabytes: number } {
  const began = performance.now();
  const printed = execFileSync(process.execPath, ['--import', PRINT_PEAK, ...entry, ...words], {
    cwd: pathOf(''),
    encoding: 'utf8',
    stdio: 'pipe',
  });
  const kilobytes = Number(printed.trim().split('\n').at(-1));
  return { seconds: (performance.now() - began) / 1000, megabytes: kilobytes / 1024 };
}
