import { requestOf } from '../parameters.js';
import type { FormState } from '../state/form.js';
import { Code } from './parts.js';

const JOB = 'job.toml';

/** What is in the form, as a command and as a job file. */
export function Elsewhere({ form: { definition, texts, files, checked } }: { form: FormState }) {
  const { command, job, fault } = checked;
  const named = requestOf(definition, texts, files).files.map(({ name }) => name);
  return (
    <section class="card" id="elsewhere" aria-labelledby="elsewhere-title">
      <h2 id="elsewhere-title">Run this form elsewhere</h2>
      {fault && <p class="note">The command appears once the form is complete. {fault.message}</p>}
      {command && (
        <>
          <h3>As a command</h3>
          <Code text={command} name="the command" />
        </>
      )}
      {job && (
        <>
          <h3>As a job for a cluster</h3>
          <Code text={job} name="the job file" file={JOB} />
          <p class="note">
            <code>magnon run {JOB}</code> runs it with checkpoints, and <code>magnon submit {JOB}</code> sends
            it to Slurm.
          </p>
        </>
      )}
      {command && definition.kind === 'suite' && (
        <p class="note">
          This command keeps checkpoints by itself, and <code>--submit</code> sends it to Slurm.
        </p>
      )}
      {command && named.length > 0 && <p class="note">Put {named.join(' and ')} in the same folder.</p>}
    </section>
  );
}
