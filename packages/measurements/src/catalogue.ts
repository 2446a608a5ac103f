import type { Definition } from '@magnon/definition';
import { correlations } from './correlations/definition.js';
import { critical } from './critical/definition.js';
import { crosscheck } from './crosscheck/definition.js';
import { dispersion } from './dispersion/definition.js';
import { exact } from './exact/definition.js';
import { fit } from './fit/definition.js';
import { gap } from './gap/definition.js';
import { order } from './order/definition.js';
import { reproduce } from './reproduce/definition.js';
import { sample } from './sample/definition.js';
import { thermo } from './thermo/definition.js';
import { velocity } from './velocity/definition.js';

export {
  correlations,
  critical,
  crosscheck,
  dispersion,
  exact,
  fit,
  gap,
  order,
  reproduce,
  sample,
  thermo,
  velocity,
};

/** Every measurement, in the order of the help. */
export const measurements: readonly Definition[] = [
  sample,
  correlations,
  order,
  critical,
  velocity,
  gap,
  dispersion,
  thermo,
  fit,
  exact,
  crosscheck,
  reproduce,
];
