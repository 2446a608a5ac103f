import {
  candidateThresholds,
  classCount,
  classes,
  fewestCandidates,
  links,
  random,
  thresholdCount,
} from './layout';
import { BOND_SHIFT, wordAt } from './memory';
import { BATCH_WORDS, belowEach, nextWord, nextWords, WORDS } from './random';

const GOLDEN_MULTIPLIER: u32 = 0x9e3779b9;
const CLASS_BYTES = 12;

export const BATCH_STEPS = BATCH_WORDS / 2;
/** Per step: an old operator is taken if the links not yet passed end above this address. Bit 0 is the coin. */
export const TURNS: usize = memory.data(4 * BATCH_STEPS, 64);
/** Per step: the candidate's bond. */
export const CANDIDATES: usize = memory.data(4 * BATCH_STEPS, 64);

/** The number of candidates in this sweep. */
export function drawCandidates(): u32 {
  const word = nextWord(random);
  let low: u32 = 0;
  let high = thresholdCount;
  while (low < high) {
    const middle = (low + high) >> 1;
    const passed = wordAt(candidateThresholds, middle) <= word;
    low = select<u32>(middle + 1, low, passed);
    high = select<u32>(high, middle, passed);
  }
  return fewestCandidates + low;
}

/** Fills `TURNS` and `CANDIDATES` for the next `steps` of the `stepsLeft` that the sweep still has. */
export function drawSteps(steps: u32, stepsLeft: u32): void {
  nextWords(random, WORDS, 2 * ((steps + 3) & ~3));
  const firstLink = i32x4.splat(u32(links));
  const one = i32x4.splat(1);
  const four = i32x4.splat(4);
  const golden = i32x4.splat(GOLDEN_MULTIPLIER);
  const firstClassBond = v128.load32_splat(classes, 4);
  const firstClassSize = v128.load32_splat(classes, 8);
  const secondClass = classes + CLASS_BYTES;
  const classesEnd = classes + CLASS_BYTES * classCount;
  let left = i32x4.sub(i32x4.splat(stepsLeft), i32x4(0, 1, 2, 3));
  for (let at: usize = 0; at < steps << 2; at += 16) {
    const words = v128.load(at << 1, WORDS);
    const turn = i32x4.add(firstLink, i32x4.shl(inline.always(belowEach(words, left)), 3));
    v128.store(at, v128.or(turn, v128.and(words, one)), TURNS);
    left = i32x4.sub(left, four);

    let firstBond = firstClassBond;
    let size = firstClassSize;
    for (let entry = secondClass; entry < classesEnd; entry += CLASS_BYTES) {
      const reached = i32x4.ge_u(i32x4.mul(words, golden), v128.load32_splat(entry));
      firstBond = v128.bitselect(v128.load32_splat(entry, 4), firstBond, reached);
      size = v128.bitselect(v128.load32_splat(entry, 8), size, reached);
    }
    const chosen = inline.always(belowEach(v128.load(at << 1, WORDS + 16), size));
    v128.store(at, i32x4.add(firstBond, i32x4.shl(chosen, BOND_SHIFT)), CANDIDATES);
  }
}
