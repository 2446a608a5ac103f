import { JUMP_WORDS, LANE_STEPS, RUN_BLOCKS } from './generated/kernel.js';

const STATE_WORDS = 4;
const STATE_BITS = 32 * STATE_WORDS;

/** One step of a stream of xoshiro128++. */
function advance(state: Uint32Array): void {
  const shifted = state[1] << 9;
  state[2] ^= state[0];
  state[3] ^= state[1];
  state[1] ^= state[2];
  state[0] ^= state[3];
  state[2] ^= shifted;
  state[3] = (state[3] << 11) | (state[3] >>> 21);
}

/** A linear map of states, as what each nibble adds for each of its values, from its images of the single bits. */
function tabulate(images: readonly Uint32Array[]): Uint32Array {
  return new Uint32Array(JUMP_WORDS).map((_, index) => {
    const [nibble, value, word] = [index >>> 6, (index >>> 2) & 15, index & 3];
    let sum = 0;
    for (let bit = 0; bit < 4; bit++) if ((value >>> bit) & 1) sum ^= images[4 * nibble + bit][word];
    return sum;
  });
}

const images = Array.from({ length: STATE_BITS }, (_, bit) =>
  new Uint32Array(STATE_WORDS).fill(2 ** (bit % 32), bit >>> 5, (bit >>> 5) + 1),
);
const jumps: Uint32Array[] = [];

/** The runs of blocks in a team's chunk. One lane draws its words in order, and has none. */
export const countJumps = (team: number): number =>
  team === 1 ? 0 : Math.ceil((LANE_STEPS * team) / 2 / RUN_BLOCKS);

/** The tables that take a stream to the start of each run of a chunk; see kernels/team/random.wgsl. */
export function jumpTables(team: number): Uint32Array[] {
  while (jumps.length < countJumps(team)) {
    jumps.push(tabulate(images));
    for (const image of images) for (let block = 0; block < RUN_BLOCKS; block++) advance(image);
  }
  return jumps.slice(0, countJumps(team));
}
