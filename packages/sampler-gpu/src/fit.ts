import {
  checkStringLength,
  formatBytes,
  groupsOf,
  memoryError,
  type RunSpec,
  type Task,
} from '@magnon/engine';
import { countSites, InputError } from '@magnon/lattice';
import { ARENAS, bytesIn, bytesPerChain, largest, layoutOf, mostBonds, sum } from './layout.js';

/** What a device offers. */
export interface Room {
  /** Bytes in all. */
  readonly memory: number;
  /** Bytes in one buffer that a kernel can use. */
  readonly binding: number;
  /** Workgroups in one dispatch. */
  readonly workgroups: number;
}

/** Some drivers address a buffer with signed 32-bit offsets. */
const LARGEST_BINDING = 2 ** 31 - 256;
/** The entries of a scan are numbered, and their overlaps summed, in 31 bits. */
const MOST_SLICE_SITES = 2 ** 31;
/** A momentum has up to this many probes in one, two and three dimensions. */
const PROBES_PER_MOMENTUM = [1, 3, 12];

export const roomOf = (limits: GPUSupportedLimits, memory: number): Room => ({
  memory,
  binding: Math.min(limits.maxStorageBufferBindingSize, limits.maxBufferSize, LARGEST_BINDING),
  workgroups: limits.maxComputeWorkgroupsPerDimension,
});

/** Throws an `InputError` if the specs cannot be open together. */
export function checkFit(specs: readonly RunSpec[], room: Room): void {
  for (const { task } of specs) checkStringLength(task);
  const tables = sum(specs.map(({ task }) => mostTableBytes(task)));
  const bin = sum(specs.map((spec) => 4 * layoutOf(spec.task).rowWords * (groupsOf(spec).count + 1)));
  const bytes = tables + bin + sum(specs.map(({ task, chains }) => chains * bytesPerChain(task)));
  if (bytes > room.memory) throw memoryError(bytes, room.memory, 'the GPU memory budget');
  checkBinding('The lattice tables need', tables, room);
  checkBinding('One bin needs', bin, room);
  for (const layout of specs.map(({ task }) => layoutOf(task))) {
    checkBinding('One chain needs', largest(ARENAS.map((arena) => bytesIn(layout, arena))), room);
    if (layout.slices * layout.sites > MOST_SLICE_SITES)
      throw new InputError('On a GPU, time slices × sites is limited to 2³¹. Use a shorter window.');
  }
}

export function checkBinding(subject: string, bytes: number, { binding }: Room): void {
  if (bytes <= binding) return;
  throw new InputError(
    `${subject} ${formatBytes(bytes)} in one buffer, but this GPU allows ${formatBytes(binding)}. ` +
      'Use a smaller run or the CPU engine.',
  );
}

function mostTableBytes(task: Task): number {
  const { cell, size } = task.model;
  const sites = countSites(task.model);
  if (task.kind === 'thermal') return 4 * (3 * mostBonds(task) + 4 * sites);
  const displacements = Math.min(2 ** 24, 2 ** size.length * cell.sites.length * sites);
  const probes = task.momenta.length * PROBES_PER_MOMENTUM[size.length - 1];
  return 4 * (5 * mostBonds(task) + sites + displacements + 4 * probes * sites);
}
