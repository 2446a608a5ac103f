import { runCommandLine } from '@magnon/cli';
import { wilson } from './wilson.js';

await runCommandLine([wilson]);
