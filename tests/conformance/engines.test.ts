// The engines share this file, and so the reference engine's answers.
import { createSingleThreadEngine } from '@magnon/sampler-cpu';
import { createCpuEngine } from '@magnon/sampler-cpu/node';
import { createGpuEngine } from '@magnon/sampler-gpu/node';
import { conformanceSuite } from './suite.js';

conformanceSuite('the CPU engine on the calling thread', () => createSingleThreadEngine());
conformanceSuite('the CPU engine on three threads', () => createCpuEngine({ threads: 3 }));
if (process.env.MAGNON_TEST_GPU !== 'none') conformanceSuite('the GPU engine', createGpuEngine);
