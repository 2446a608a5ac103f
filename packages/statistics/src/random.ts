import { uniformFloat64 } from 'pure-rand/distribution/uniformFloat64';
import { xoroshiro128plusFromState } from 'pure-rand/generator/xoroshiro128plus';
import type { RandomGenerator } from 'pure-rand/types/RandomGenerator';

/** A repeatable stream of random numbers. */
export interface Random {
  /** Uniform on [0, 1). */
  uniform(): number;
  /** Normal, with mean 0 and variance 1. */
  normal(): number;
}

const WORD = 2 ** 32;
const GOLDEN_RATIO = 0x9e3779b9;

/** The finalizer of MurmurHash3: a bijection on 32 bits in which every input bit moves every output bit. */
function mix(word: number): number {
  word = Math.imul(word ^ (word >>> 16), 0x85ebca6b);
  word = Math.imul(word ^ (word >>> 13), 0xc2b2ae35);
  return word ^ (word >>> 16);
}

/** xoroshiro128+, its state hashed from all the seed's bits so that neighbouring seeds are unrelated. */
export function seededGenerator(seed: number): RandomGenerator {
  if (!Number.isSafeInteger(seed)) throw new RangeError(`A seed must be an integer below 2^53; got ${seed}.`);
  const high = Math.floor(seed / WORD);
  return xoroshiro128plusFromState([1, 2, 3, 4].map((i) => mix(mix((seed | 0) + i * GOLDEN_RATIO) ^ high)));
}

/** Uniform and normal deviates from an integer seed, for parametric bootstraps. */
export function seededRandom(seed: number): Random {
  const generator = seededGenerator(seed);
  const uniform = () => uniformFloat64(generator);
  // The Box–Muller transform.
  const normal = () => Math.sqrt(-2 * Math.log(1 - uniform())) * Math.cos(2 * Math.PI * uniform());
  return { uniform, normal };
}
