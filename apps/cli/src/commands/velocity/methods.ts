import type { VelocityMethod } from './method.js';
import { winding } from './winding.js';

/** The values of `--method`. The first is the default. */
export const velocityMethods: readonly VelocityMethod[] = [winding];
