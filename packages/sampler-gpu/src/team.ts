import { InputError } from '@magnon/lattice';
import { BLOCK_WIDTH } from './generated/kernel.js';
import type { Room } from './room.js';

/** The kernel counts a chunk's steps in 16 bits. */
const MOST_LANES = 1024;
/** Words of workgroup memory for sums over the lanes and the bits of a chunk, and for the small variables. */
const FIXED_WORDS = { perLane: 5, others: 128 };
/**
 * Slots per lane in the table of reservations. With the fewest, half of the lanes wait, so other arrays leave room for
 * those. A team runs with as few as `bare`. More than the most gain little.
 */
const SLOTS = { bare: 2, fewest: 4, most: 16 };
/** Smaller lattices share the pipeline of one with this many ends. */
const FEWEST_ENDS = 256;

/** The chains of one workgroup. */
export const blockWidthOf = (team: number): number => (team === 1 ? BLOCK_WIDTH : 1);

const freeWords = (team: number, { sharedBytes }: Room): number =>
  Math.floor(sharedBytes / 4) - FIXED_WORDS.perLane * team - FIXED_WORDS.others;

/** The largest team that a device can run. */
export function largestTeam(room: Room): number {
  let team = MOST_LANES;
  while (team > 1 && (team > room.lanes || freeWords(team, room) < SLOTS.bare * team)) team /= 2;
  return team;
}

/** Throws an `InputError` unless the device can run teams of this size. */
export function checkTeam(team: number, room: Room): void {
  const largest = largestTeam(room);
  if (Number.isInteger(team) && team >= 1 && team <= largest && (team & (team - 1)) === 0) return;
  throw new InputError(`On this GPU a team must be a power of two from 1 to ${largest}, but is ${team}.`);
}

/**
 * The `override` constants of the kernel's team driver. They divide workgroup memory: the colours first, since they
 * are small and used most, then the ends of the paths, each if it fits, and then the table of reservations.
 */
export function teamConstants(team: number, sites: number, room: Room): Record<string, number> {
  const ends = Math.max(FEWEST_ENDS, 2 ** Math.ceil(Math.log2(2 * sites)));
  let free = freeWords(team, room);
  const take = (words: number): boolean => {
    if (free - words < Math.min(ends, SLOTS.fewest * team)) return false;
    free -= words;
    return true;
  };
  return {
    TEAM: team,
    SHARED_COLOUR_WORDS: take(ends / 32) ? ends / 32 : 0,
    SHARED_ENDS: take(2 * ends) ? ends : 0,
    RESERVATIONS: Math.min(free, ends, SLOTS.most * team),
  };
}

/**
 * About the turns of the kernel's loops while every lane takes one step from a queue. Steps that touch one site wait
 * for each other, so no more than about one for every eight sites is taken in a round.
 */
export function queueTicks(team: number, sites: number): number {
  const turnsPerRound = 12;
  return team === 1 ? 1 : turnsPerRound * Math.min(team, Math.ceil(1 + (8 * team) / sites));
}
