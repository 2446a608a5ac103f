export { BETA_PER_SIZE } from '@magnon/driver';
export { againstOneThread, runComparisons, speedUp, type Comparison, type Pace } from './compare.js';
export { describeGpuBench, describeRatios } from './describe.js';
export { BINS, contenderOn, type Contender, type Timing } from './timing.js';
