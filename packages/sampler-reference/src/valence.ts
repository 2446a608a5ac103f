import type { TrialTable } from '@magnon/engine';
import { below, nextBlock } from './random.js';

/** Samples the trial state: N/2 Metropolis attempts at each end of the string to swap the partners of two sites. */
export function updateValenceBonds(
  trial: TrialTable,
  partners: Uint32Array,
  spins: Uint8Array,
  random: Uint32Array,
): void {
  const sites = trial.key.length;

  const attempt = (side: number, pairWord: number, acceptWord: number): void => {
    const pair = below(pairWord, trial.pairs.length / 2);
    const one = side + trial.pairs[2 * pair];
    const other = side + trial.pairs[2 * pair + 1];
    // A singlet needs antiparallel spins, so the two sites, which share a sublattice, must be parallel.
    if (spins[one] !== spins[other]) return;
    const [ofOne, ofOther] = [partners[one], partners[other]];
    const weight = (end: number, partner: number) =>
      trial.logAmplitude[trial.key[end - side] + trial.key[partner - side]];
    const loss = weight(one, ofOne) + weight(other, ofOther) - weight(one, ofOther) - weight(other, ofOne);
    if (loss > 0 && (loss >= trial.acceptance.length || acceptWord >= trial.acceptance[loss])) return;
    [partners[one], partners[ofOther]] = [ofOther, one];
    [partners[other], partners[ofOne]] = [ofOne, other];
  };

  for (let round = 0; round < sites / 2; round++) {
    const words = nextBlock(random);
    attempt(0, words[0], words[1]);
    attempt(sites, words[2], words[3]);
  }
}

/** The same partners after the string has been reversed, which swaps its front and its origin. */
export function swapSides(partners: Uint32Array): Uint32Array {
  const opposite = (end: number) => (end + partners.length / 2) % partners.length;
  return partners.map((_, end) => opposite(partners[opposite(end)]));
}
