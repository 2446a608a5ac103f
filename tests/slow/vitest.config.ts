import { defineConfig } from 'vitest/config';
import { configFor } from '../../vitest.config.js';
import { SLOW_TESTS } from './files.js';

export default defineConfig(configFor(SLOW_TESTS));
