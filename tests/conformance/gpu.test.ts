import { createGpuEngine } from '@magnon/sampler-gpu/node';
import { conformanceSuite } from './suite.js';

conformanceSuite('the GPU engine', createGpuEngine);
