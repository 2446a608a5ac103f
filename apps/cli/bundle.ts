import { cpSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { build } from 'esbuild';
import ts from 'typescript';

// One bundle starts quickly and installs from a git URL. Splitting keeps what is imported lazily out of the start.
rmSync('dist', { recursive: true, force: true });
await build({
  entryPoints: ['src/main.ts', 'src/index.ts'],
  outdir: 'dist',
  bundle: true,
  splitting: true,
  format: 'esm',
  platform: 'node',
  target: 'node20',
  external: ['webgpu', 'gpu.js', 'canvas'],
  banner: {
    js: "import { createRequire as createBundleRequire } from 'node:module'; const require = createBundleRequire(import.meta.url);",
  },
  logLevel: 'warning',
});
cpSync('../web/dist/app', 'dist/app', { recursive: true });
writeFileSync(
  'dist/index.d.ts',
  ts.transpileDeclaration(readFileSync('src/index.ts', 'utf8'), {}).outputText,
);
