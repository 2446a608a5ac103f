export { exactGroundState, type ExactGap, type ExactGroundState } from './ground.js';
export { exactThermal, type ExactObservables } from './thermal.js';
