import { defineConfig } from 'vitest/config';
import base from '../../vitest.config.js';

export default defineConfig({
  ...base,
  test: {
    ...base.test,
    include: ['tests/conformance/*.matrix.ts'],
    testTimeout: 1_800_000,
    reporters: 'verbose',
  },
});
