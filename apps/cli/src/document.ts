import type { Findings } from '@magnon/analysis';
import { lengthOf, type RunRecord } from '@magnon/engine';

/** What `--json` prints. A command's own fields stand beside these. */
export interface Document extends Findings {
  readonly format: 'magnon-result';
  readonly version: 1;
  readonly command: string;
  readonly parameters: Readonly<Record<string, unknown>>;
}

export function documentOf<Result extends Findings>(
  command: string,
  parameters: Document['parameters'],
  result: Result,
): Document & Result {
  return { format: 'magnon-result', version: 1, command, parameters, ...result };
}

/** What was sampled, so that even a run on a time budget can be repeated. */
export const summarizeRuns = (records: readonly RunRecord[]) =>
  records.map(({ spec, thermalized, sweeps, seconds, digest }) => ({
    kind: spec.task.kind,
    size: spec.task.model.size,
    [spec.task.kind === 'power' ? 'operators' : 'beta']: lengthOf(spec.task),
    chains: spec.chains,
    thermalization: thermalized,
    sweeps,
    seconds,
    digest,
  }));

/** Results go to stdout. For a reader, the warnings follow the numbers. */
export function printResult(document: Document, text: string, json = false): void {
  const warnings = document.warnings.map((warning) => `Warning: ${warning}\n`).join('');
  process.stdout.write(
    json
      ? `${JSON.stringify(document, undefined, 2)}\n`
      : `${text.trimEnd()}\n${warnings && '\n'}${warnings}`,
  );
}
