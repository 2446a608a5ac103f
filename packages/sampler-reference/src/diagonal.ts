import type { ChainTables } from '@magnon/engine';
import { drawCount, drawSteps, redrawKind } from './draws.js';
import { loopOf, type Loops } from './loops.js';
import { below, nextBlock } from './random.js';
import { spinOf } from './spins.js';

/** Carries the spins from the front of the string back to its origin, orienting each inner loop as it is met. */
export class Cursor {
  /** The operators not yet passed. */
  left: number;

  constructor(
    private readonly tables: ChainTables,
    private readonly operators: Uint32Array,
    private readonly loops: Loops,
    private readonly coins: Uint8Array,
    private readonly spins: Uint8Array,
  ) {
    this.left = operators.length;
  }

  /** Whether a diagonal operator may stand here: a turn needs antiparallel spins, and an exchange parallel ones. */
  allows(bond: number): boolean {
    const { sites, firstExchange } = this.tables.bonds;
    const isParallel = this.spins[sites[2 * bond]] === this.spins[sites[2 * bond + 1]];
    return isParallel === bond >= firstExchange;
  }

  /** Steps past the next operator. If it is the top of a loop, the coin says whether it flips its spins. */
  pass(coin: number): { bond: number; diagonal: boolean } {
    const { coins, spins, loops } = this;
    const index = --this.left;
    const bond = this.operators[index];
    const first = this.tables.bonds.sites[2 * bond];
    const second = this.tables.bonds.sites[2 * bond + 1];
    const [upper, strand] = [spins[first], loops.below[2 * index]];
    if (loops.closes[index]) coins[loopOf(strand)] ^= spinOf(coins, strand) ^ upper ^ coin;
    spins[first] = spinOf(coins, strand);
    spins[second] = spinOf(coins, loops.below[2 * index + 1]);
    return { bond, diagonal: spins[first] === upper };
  }
}

/**
 * Renews all diagonal operators of e^{−βH}. Candidates arrive as Poisson processes, turns at the rate (|J| + JΔ)/4 and
 * exchanges at (|J| − JΔ)/4. In the order of the string, that means shuffled uniformly among all the old operators,
 * the diagonal ones included. Both kinds exchange two spins alike, so the off-diagonal ones draw their kind anew. Without
 * that, a turn and an exchange on one bond could never leave.
 */
export function renewDiagonal(tables: ChainTables, cursor: Cursor, random: Uint32Array): number[] {
  const renewed = [];
  let stepsLeft = cursor.left + drawCount(tables.candidates, nextBlock(random)[0]);
  for (const draw of drawSteps(tables.bonds, random, stepsLeft)) {
    if (below(draw.word, stepsLeft--) < cursor.left) {
      const { bond, diagonal } = cursor.pass(draw.coin);
      if (!diagonal) renewed.push(redrawKind(tables.bonds, bond, draw.word));
    } else if (cursor.allows(draw.bond)) {
      renewed.push(draw.bond);
    }
  }
  return renewed;
}

/**
 * The update of (−H′)^m, whose length is fixed: a diagonal operator moves to a drawn bond if that is antiparallel.
 * The number of antiparallel draws measures the energy.
 */
export function moveDiagonal(
  tables: ChainTables,
  cursor: Cursor,
  random: Uint32Array,
): { moved: number[]; antiparallel: number } {
  const moved = [];
  let antiparallel = 0;
  for (const draw of drawSteps(tables.bonds, random, cursor.left)) {
    const allowed = cursor.allows(draw.bond);
    const { bond, diagonal } = cursor.pass(draw.coin);
    moved.push(diagonal && allowed ? draw.bond : bond);
    antiparallel += Number(allowed);
  }
  return { moved, antiparallel };
}
