import { defineConfig } from 'vitest/config';
import { testsWithoutAdapter } from './tests/gpu/adapter.js';
import { SLOW_TESTS } from './tests/slow/files.js';

const OUT_OF_REACH = ['**/node_modules/**', ...testsWithoutAdapter()];

/** What all suites share that run on the source. */
export const configFor = (include: string[], exclude: string[] = []) => ({
  ssr: { resolve: { conditions: ['@magnon/source'] } },
  test: {
    include,
    exclude: [...exclude, ...OUT_OF_REACH],
    globalSetup: 'tests/gpu/swiftshader.ts',
    // The Vulkan driver reads its settings from the environment, which only a forked process can set.
    pool: 'forks',
    // The reference engine and the fits make many short-lived arrays.
    execArgv: ['--max-semi-space-size=64'],
    maxWorkers: '100%',
    testTimeout: 180_000,
    hookTimeout: 180_000,
  },
});

/** These mock a module or load a native driver, so each needs a process of its own. */
const ISOLATED = [
  'apps/cli/test/{resampler,stop}.test.ts',
  'packages/campaign/test/{graphs,storage}.test.ts',
  'packages/{hardware,sampler-gpu,statistics-gpu}/test/**/*.test.ts',
  'tests/conformance/gpu.test.ts',
];
/** The slow tests, and those that need Chromium, conda-forge, Mesa or Slurm, have their own npm scripts. */
const ELSEWHERE = [...SLOW_TESTS, 'tests/{browser,bundle,llvmpipe,slurm}/**'];

function project(name: string, include: string[], exclude: string[], isolate: boolean) {
  const { ssr, test } = configFor(include, [...ELSEWHERE, ...exclude]);
  return { ssr, test: { ...test, name, isolate, globalSetup: [] } };
}

export default defineConfig({
  test: {
    ...configFor([]).test,
    projects: [
      project('isolated', ISOLATED, [], true),
      // The other files share their processes, and so load and optimize the packages once.
      project('shared', ['{packages,apps}/*/test/**/*.test.ts', 'tests/**/*.test.ts'], ISOLATED, false),
    ],
  },
});
