import { symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { buildSync } from 'esbuild';

/**
 * Makes a TypeScript program ready to run in a folder, and gives the arguments of `node` that start it there. It imports
 * the built packages, or with MAGNON_FROM_SOURCE=1 their source. Only that needs tsx, which would take seconds to
 * transform the built ones again.
 */
export function installProgram(path, folder) {
  symlinkSync(
    fileURLToPath(new URL('../node_modules', import.meta.url)),
    join(folder, 'node_modules'),
    'junction',
  );
  const outfile = join(folder, 'program.mjs');
  buildSync({
    entryPoints: [path],
    outfile,
    bundle: true,
    packages: 'external',
    platform: 'node',
    format: 'esm',
  });
  return [
    ...(process.env.MAGNON_FROM_SOURCE ? ['--conditions=@magnon/source', '--import=tsx'] : []),
    outfile,
  ];
}
