import type { Lattice } from '@magnon/lattice';

/**
 * A basis state is a word in which each site has a digit S + S^z, from 0 to 2S, in a few bits of its own. With up to
 * 2²⁴ states, no mixture of spins needs more than 31 bits.
 */
export interface Digit {
  readonly shift: number;
  /** Covers the digit once it is shifted down. */
  readonly mask: number;
  /** 2S. */
  readonly largest: number;
}

export function digitsOf({ halves }: Lattice): Digit[] {
  let shift = 0;
  return Array.from(halves, (largest) => {
    const width = 32 - Math.clz32(largest);
    shift += width;
    return { shift: shift - width, mask: 2 ** width - 1, largest };
  });
}

/** All words of these digits, listed by the sum of the digits. */
export function wordsBySum(digits: readonly Digit[]): number[][] {
  let words = [[0]];
  for (const { shift, largest } of digits) {
    const longer = Array.from({ length: words.length + largest }, (): number[] => []);
    for (let value = 0; value <= largest; value++) {
      words.forEach((list, sum) => list.forEach((word) => longer[sum + value].push(word | (value << shift))));
    }
    words = longer;
  }
  return words;
}

/** The states of one total S^z. */
export interface Basis {
  readonly digits: readonly Digit[];
  readonly states: Uint32Array;
}

/** Σ_r amplitudes[r] S^z_r in each state. */
export function magnetizations({ digits, states }: Basis, amplitudes: ArrayLike<number>): Float64Array {
  const values = new Float64Array(states.length);
  digits.forEach(({ shift, mask, largest }, site) => {
    const [amplitude, spin] = [amplitudes[site], largest / 2];
    for (let index = 0; index < states.length; index++) {
      values[index] += amplitude * (((states[index] >> shift) & mask) - spin);
    }
  });
  return values;
}

/** The cosine and the sine part of Σ_r e^{i phases[r]} S^z_r in each state. */
export const waveParts = (basis: Basis, phases: Float64Array): Float64Array[] =>
  [Math.cos, Math.sin].map((part) => magnetizations(basis, phases.map(part)));
