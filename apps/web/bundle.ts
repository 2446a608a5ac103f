import { rmSync } from 'node:fs';
import { build as transpile } from 'esbuild';
import { build } from 'vite';
import { appConfig } from './src/config.js';

rmSync('dist', { recursive: true, force: true });
await build({ ...appConfig({ outDir: 'dist/app', conditions: ['@magnon/source'] }), logLevel: 'warn' });
await transpile({ entryPoints: ['src/config.ts'], outdir: 'dist' });
