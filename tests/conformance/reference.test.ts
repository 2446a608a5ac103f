import { createReferenceEngine } from '@magnon/sampler-reference';
import { conformanceSuite } from './suite.js';

conformanceSuite('the reference engine', createReferenceEngine, { mostChains: 9 });
