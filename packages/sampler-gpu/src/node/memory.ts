import { execFile } from 'node:child_process';
import { readFile } from 'node:fs/promises';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { DEFAULT_MEMORY } from '../engine.js';
import type { Card } from './cards.js';

/**
 * A run takes this part of what is free on its card, which leaves room for the driver and for copies of chains. The
 * host holds up to three copies of the strings: a checkpoint, the one before it, and the copy on its way.
 */
const SHARE = { card: 0.85, host: 0.3 };
const TIMEOUT_MILLISECONDS = 10_000;

/** The free bytes of a card, as its driver tells them. It rejects, or gives NaN, if the driver does not. */
export async function freeMemoryOf({ vendor, address }: Card, root = '/'): Promise<number> {
  if (vendor === 'nvidia') {
    const query = [`--id=${address}`, '--query-gpu=memory.free', '--format=csv,noheader,nounits'];
    const { stdout } = await promisify(execFile)('nvidia-smi', query, { timeout: TIMEOUT_MILLISECONDS });
    return Number.parseFloat(stdout) * 2 ** 20;
  }
  const read = async (name: string) =>
    Number(await readFile(join(root, 'sys/bus/pci/devices', address, `mem_info_vram_${name}`), 'utf8'));
  return (await read('total')) - (await read('used'));
}

/**
 * The memory budget, in bytes, for a process that runs on one of these cards and may hold so much on its host. It is
 * never below that of an unknown card: the fullest of several may be another's, and an integrated one borrows the host's.
 */
export async function defaultMemory(cards: readonly Card[], hostMemory: number, root = '/'): Promise<number> {
  const free = Math.min(
    ...(await Promise.all(cards.map((card) => freeMemoryOf(card, root).catch(() => NaN)))),
  );
  if (!Number.isFinite(free)) return DEFAULT_MEMORY;
  return Math.max(DEFAULT_MEMORY, Math.min(SHARE.card * free, SHARE.host * hostMemory));
}
