import { runCommandLine } from './index.js';

await runCommandLine();
