import { suiteOf } from '../../vitest.config.js';
import { SLOW_TESTS } from './files.js';

export default suiteOf(SLOW_TESTS);
