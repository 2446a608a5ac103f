import { allOf } from './all.js';
import { gap } from './gap.js';
import { hydrodynamic } from './hydrodynamic.js';
import type { VelocityMethod } from './method.js';
import { winding } from './winding.js';

const single = [winding, gap, hydrodynamic];

/** The values of `--method`. The first is the default. */
export const velocityMethods: readonly VelocityMethod[] = [...single, allOf(single)];
