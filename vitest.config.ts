import { defineConfig } from 'vitest/config';
import { testsWithoutAdapter } from './tests/gpu/adapter.js';
import { SLOW_TESTS } from './tests/slow/files.js';

export default defineConfig({
  ssr: { resolve: { conditions: ['@magnon/source'] } },
  test: {
    include: ['{packages,apps}/*/test/**/*.test.ts', 'tests/**/*.test.ts'],
    // The slow tests, and those that need Chromium, Mesa or Slurm, have their own npm scripts.
    exclude: [
      ...SLOW_TESTS,
      'tests/{browser,llvmpipe,slurm}/**',
      '**/node_modules/**',
      ...testsWithoutAdapter(),
    ],
    globalSetup: 'tests/gpu/swiftshader.ts',
    // The Vulkan driver reads its settings from the environment, which only a forked process can set.
    pool: 'forks',
    maxWorkers: '100%',
    testTimeout: 180_000,
    hookTimeout: 180_000,
  },
});
