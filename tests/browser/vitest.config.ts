import { defineConfig } from 'vitest/config';

export default defineConfig({
  ssr: { resolve: { conditions: ['@magnon/source'] } },
  test: { include: ['tests/browser/*.test.ts'], testTimeout: 180_000, hookTimeout: 180_000 },
});
