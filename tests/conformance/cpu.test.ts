import { createSingleThreadEngine } from '@magnon/sampler-cpu';
import { createCpuEngine } from '@magnon/sampler-cpu/node';
import { conformanceSuite } from './suite.js';

conformanceSuite('the CPU engine on the calling thread', () => createSingleThreadEngine());
conformanceSuite('the CPU engine on three threads', () => createCpuEngine({ threads: 3 }));
