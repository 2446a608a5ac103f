import { defineConfig } from 'vitest/config';

export default defineConfig({
  ssr: { resolve: { conditions: ['@magnon/source'] } },
  test: { include: ['tests/slurm/*.test.ts'], pool: 'forks', testTimeout: 240_000, hookTimeout: 60_000 },
});
