import { defineConfig } from 'vitest/config';
import { BaseSequencer, type TestSpecification } from 'vitest/node';
import { testsWithoutAdapter } from './tests/gpu/adapter.js';
import { SLOW_TESTS } from './tests/slow/files.js';

const OUT_OF_REACH = ['**/node_modules/**', ...testsWithoutAdapter()];

/** The files that compile many shaders take longest. They go first, so that no worker is left with one at the end. */
class LongestFirst extends BaseSequencer {
  override async sort(files: TestSpecification[]) {
    const isLong = ({ moduleId }: TestSpecification) => /\/(engines|gpu|gpu-teams)\.test\.ts$/.test(moduleId);
    return (await super.sort(files)).toSorted((left, right) => Number(isLong(right)) - Number(isLong(left)));
  }
}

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
    sequence: { sequencer: LongestFirst },
    expect: { requireAssertions: true },
    testTimeout: 180_000,
    hookTimeout: 180_000,
  },
});

/** A suite of files that need a process each, and of others that share theirs, and so load and optimize the packages once. */
export function suiteOf({ isolated, shared }: typeof SLOW_TESTS, elsewhere: string[] = []) {
  function project(name: string, include: string[], exclude: string[], isolate: boolean) {
    const { ssr, test } = configFor(include, [...elsewhere, ...exclude]);
    return { ssr, test: { ...test, name, isolate, globalSetup: [] } };
  }
  const projects = [project('isolated', isolated, [], true), project('shared', shared, isolated, false)];
  return defineConfig({ test: { ...configFor([]).test, projects } });
}

export default suiteOf(
  {
    // These mock a module or load a native driver.
    isolated: [
      'apps/cli/test/resampler.test.ts',
      'packages/campaign/test/{graphs,storage}.test.ts',
      'packages/{hardware,sampler-gpu,statistics-gpu}/test/**/*.test.ts',
      'tests/conformance/engines.test.ts',
    ],
    shared: ['{packages,apps}/*/test/**/*.test.ts', 'tests/**/*.test.ts'],
  },
  // The slow tests, and those that need Chromium, conda-forge, Mesa or Slurm, have their own npm scripts.
  [...SLOW_TESTS.isolated, ...SLOW_TESTS.shared, 'tests/{browser,bundle,llvmpipe,slurm}/**'],
);
