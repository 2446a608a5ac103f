import type { VelocityMethod } from './method.js';

/** The values of `--method`. The first is the default. */
export const velocityMethods: readonly VelocityMethod[] = [];
