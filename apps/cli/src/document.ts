import { fstatSync, writeFileSync } from 'node:fs';
import type { DeviceUse, Findings, Origin } from '@magnon/driver';
import { lengthOf, type RunRecord } from '@magnon/engine';
import { withInputWarnings } from './flags/warnings.js';
import { formatTable } from './table.js';

/** What `--json` prints. A command's own fields stand beside these. */
export interface Document extends Findings {
  readonly format: 'magnon-result';
  readonly version: 1;
  readonly command: string;
  readonly parameters: Readonly<Record<string, unknown>>;
  readonly device?: DeviceUse;
  readonly devices?: readonly DeviceUse[];
}

/** A result from a GPU has `device`. If its runs had several adapters or teams, `devices` lists them all. */
export function deviceFields(origin: Origin | undefined): Pick<Document, 'device' | 'devices'> {
  const devices = origin?.devices ?? [];
  return { ...(devices.length > 0 && { device: devices[0] }), ...(devices.length > 1 && { devices }) };
}

const describeDevices = ({ device, devices = device ? [device] : [] }: Document): string =>
  devices.map(({ name, team }) => `GPU: ${name}, ${team} lane${team === 1 ? '' : 's'} per chain\n`).join('');

export function documentOf<Result extends Findings>(
  command: string,
  parameters: Document['parameters'],
  result: Result,
): Document & Result {
  const warnings = withInputWarnings(result.warnings);
  return { format: 'magnon-result', version: 1, command, parameters, ...result, warnings };
}

/** What was sampled, so that even a run on a time budget can be repeated. */
export const summarizeRuns = (records: readonly RunRecord[]) =>
  records.map(({ spec, thermalized, sweeps, seconds, digest }) => ({
    kind: spec.task.kind,
    size: spec.task.model.size,
    [spec.task.kind === 'power' ? 'operators' : 'beta']: lengthOf(spec.task),
    ...(spec.task.kind === 'thermal' && spec.task.rewire && { rewire: spec.task.rewire }),
    chains: spec.chains,
    thermalization: thermalized,
    sweeps,
    seconds,
    digest,
  }));

/** What a run has sampled, for a reader who gets no result from it. */
export function describeRuns(records: readonly RunRecord[]): string {
  const rows = records.map(({ spec: { task, chains }, thermalized, sweeps }) => [
    task.kind,
    task.model.size.join('x'),
    lengthOf(task),
    chains,
    thermalized,
    sweeps,
  ]);
  const header = ['Run', 'Size', 'β or operators', 'Chains', 'Thermalization', 'Sweeps'];
  return rows.length > 0 ? formatTable(header, rows) : 'No result.';
}

/** The warning of a result that has spent only this part of its budget, if it needs one. */
export const partialWarning = (progress = 1): string[] =>
  progress < 1 ? [`This is a partial result, from ${Math.floor(100 * progress)}% of the budget.`] : [];

/** Results go to stdout. For a reader, the warnings follow the numbers. */
export function printResult(document: Document, text: string, json = false): void {
  const warnings = document.warnings.map((warning) => `Warning: ${warning}\n`).join('');
  const footer = describeDevices(document) + warnings;
  print(
    json ? `${JSON.stringify(document, undefined, 2)}\n` : `${text.trimEnd()}\n${footer && '\n'}${footer}`,
  );
}

/** Node's stream drops without a word what a file has no room for, once a first part has been written. */
function print(text: string): void {
  try {
    if (fstatSync(process.stdout.fd).isFile()) writeFileSync(process.stdout.fd, text);
    else process.stdout.write(text);
  } catch (error) {
    // The command goes on to store its result, and then fails.
    process.stdout.emit('error', error);
  }
}
