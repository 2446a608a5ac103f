import { defineConfig } from 'vitest/config';
import { configFor } from '../../vitest.config.js';

const { ssr, test } = configFor(['tests/conformance/*.matrix.ts']);

export default defineConfig({ ssr, test: { ...test, testTimeout: 1_800_000, reporters: 'verbose' } });
