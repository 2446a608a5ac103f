import { defineConfig } from 'vitest/config';
import base from '../../vitest.config.js';
import { SLOW_TESTS } from './files.js';

const exclude = base.test.exclude.filter((pattern) => !SLOW_TESTS.includes(pattern));

export default defineConfig({ ...base, test: { ...base.test, include: SLOW_TESTS, exclude } });
