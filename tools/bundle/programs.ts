import { execFileSync } from 'node:child_process';

/** Runs a program, and gives what it prints. Its messages go to the terminal. */
export const run = (program: string, args: readonly string[], input?: Buffer): string =>
  execFileSync(program, args, {
    input,
    encoding: 'utf8',
    maxBuffer: 2 ** 28,
    stdio: ['pipe', 'pipe', 'inherit'],
  });

/** Installs packages of conda-forge for Linux on x86-64, with the oldest glibc that Node takes. */
export function installFromConda(folder: string, packages: readonly string[]): void {
  process.env.CONDA_OVERRIDE_GLIBC = '2.28';
  run('micromamba', [
    ...['create', '--yes', '--quiet', '--prefix', folder, '--always-copy', '--platform', 'linux-64'],
    // Libraries look for their settings under this prefix. The build's own lies in /tmp, where anyone could plant some.
    ...['--relocate-prefix', '/opt/magnon', '--override-channels', '--channel', 'conda-forge', ...packages],
  ]);
}
