import { createHash, randomBytes } from 'node:crypto';
import { readFileSync, readlinkSync } from 'node:fs';
import { hostname } from 'node:os';
import { codeOf } from './errors.js';

/** Only Linux has /proc. */
function orEmpty(read: () => string): string {
  try {
    return read();
  } catch {
    return '';
  }
}

/** The same for all processes that can see each other's ids. */
function machineKey(): string {
  const boot = orEmpty(() => readFileSync('/proc/sys/kernel/random/boot_id', 'utf8'));
  const namespace = orEmpty(() => readlinkSync('/proc/self/ns/pid'));
  return createHash('sha256').update([hostname(), boot, namespace].join()).digest('hex').slice(0, 12);
}

/** The start time tells a process from a later one with the same id. */
function describeProcess(pid: number): { state: string; started: string } {
  const status = orEmpty(() => readFileSync(`/proc/${pid}/stat`, 'utf8'));
  const fields = status.slice(status.lastIndexOf(')') + 2).split(' ');
  return { state: fields[0], started: fields[19] ?? '' };
}

/** A new name that tells which process made it. */
export const newOwnerName = (): string =>
  [machineKey(), process.pid, describeProcess(process.pid).started, randomBytes(4).toString('hex')].join('-');

/** Whether the process behind a name still runs; undefined if it is on another machine. */
export function isAlive(ownerName: string): boolean | undefined {
  const [machine, pid, started] = ownerName.split('-');
  if (machine !== machineKey()) return undefined;
  try {
    process.kill(Number(pid), 0);
  } catch (error) {
    if (codeOf(error) !== 'EPERM') return false;
  }
  const now = describeProcess(Number(pid));
  return now.state !== 'Z' && (now.started === started || now.started === '');
}
