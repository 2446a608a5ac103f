export { againstOneThread, runComparisons, speedUp, type Comparison, type Pace } from './compare.js';
export { describeGpuBench, describeRatios } from './describe.js';
export { BETA_PER_SIZE, BINS, contenderOn, type Contender, type Timing } from './timing.js';
