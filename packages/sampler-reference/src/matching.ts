import { below, nextBlock } from './random.js';

/**
 * A spin S is the symmetric states of 2S spins 1/2, and the projector onto them is the average over all permutations
 * (Todo and Kato, Phys. Rev. Lett. 87, 047203). So the trace joins the front of each site to its origin by a matching,
 * and this draws that anew among all that keep the spins: a Fisher–Yates shuffle of those of equal value.
 */
export function redrawMatching(
  firstHalves: Uint32Array,
  partners: Uint32Array,
  spins: Uint8Array,
  random: Uint32Array,
): void {
  for (let site = 0; site + 1 < firstHalves.length; site++) {
    const words = nextBlock(random);
    const ofValue: number[][] = [[], []];
    for (let end = firstHalves[site]; end < firstHalves[site + 1]; end++) {
      const alike = ofValue[spins[end]];
      alike.push(end);
      // What a choice leaves of a word is uniform again, and serves the fourth choice after it.
      const lane = (end - firstHalves[site]) % words.length;
      const other = alike[below(words[lane], alike.length)];
      words[lane] = Math.imul(words[lane], alike.length) >>> 0;
      [partners[end], partners[other]] = [partners[other], partners[end]];
      [partners[partners[end]], partners[partners[other]]] = [end, other];
    }
  }
}
