// Runs or resumes a job file, as `magnon run` does:  npx tsx examples/job.ts examples/jobs/sample.toml
import { loadJob, mergeJob, runJob } from '@magnon/campaign';
import { describeDocument, jobDocument } from '@magnon/definition';
import { measurements } from '@magnon/measurements';
import { renderText } from '@magnon/report/text';
import { createCpuEngine } from '@magnon/sampler-cpu/node';

const job = loadJob(process.argv[2]);
const engine = createCpuEngine();
const { failures } = await runJob(job, { engine }).finally(() => engine.dispose());
for (const { message } of failures) console.error(message);

// This is the document that `magnon run --json` prints.
const document = jobDocument('run', job, await mergeJob(job));
console.log(renderText(describeDocument(document, measurements)));
for (const warning of document.warnings) console.warn(warning);
