// One invocation for each chain. Nothing is shared, so all that a team does to keep in step is trivial here. The
// functions are described with their namesakes in `team/`.

const TEAM = 1u;
const lane = 0u;
const BLOCK_WIDTH = 64u;
const CHUNK_BLOCKS = 0x40000000u;
const PATHS_IN_STORAGE = true;
const COLOURS_IN_STORAGE = true;

alias Cell = u32;

/** The chain's place in its block. */
var<private> seat: u32;
var<private> generators: array<Generator, 2>;
var<private> heldStep: u32;

/** A block's arrays are interleaved, so that neighbouring invocations touch neighbouring words. */
fn at(region: u32, index: u32) -> u32 {
  return region + index * block.width + seat;
}

fn cellAt(region: u32, index: u32) -> u32 {
  return cells[at(region, index)];
}

fn setCell(region: u32, index: u32, value: u32) {
  cells[at(region, index)] = value;
}

fn addToCell(region: u32, index: u32, value: u32) -> u32 {
  let before = cellAt(region, index);
  setCell(region, index, before + value);
  return before;
}

fn orCell(region: u32, index: u32, bits: u32) -> u32 {
  let before = cellAt(region, index);
  setCell(region, index, before | bits);
  return before;
}

fn replaceCell(region: u32, index: u32, expected: u32, value: u32) -> bool {
  setCell(region, index, value);
  return true;
}

fn colourWord(index: u32) -> u32 {
  return cellAt(block.colours, index);
}

fn setColourWord(index: u32, bits: u32) {
  setCell(block.colours, index, bits);
}

fn flipColourWord(index: u32, bits: u32) {
  cells[at(block.colours, index)] ^= bits;
}

fn pathAt(end: u32) -> vec2u {
  return pairs[at(block.paths, end)];
}

fn setPathAt(end: u32, path: vec2u) {
  pairs[at(block.paths, end)] = path;
}

fn nextBlock(generator: u32) -> vec4u {
  let drawn = outputOf(generators[generator]);
  generators[generator] = advanced(generators[generator]);
  return drawn;
}

fn drawAhead(generator: u32, count: u32) {}

fn drawnBlock(generator: u32, index: u32) -> vec4u {
  return nextBlock(generator);
}

fn meet() {}

fn gatherSums() {}

fn uniformly(value: u32) -> u32 {
  return value;
}

/**
 * The chains of a block go round a cycle of stages together, each waiting for its own, so that they stay in step. The
 * stages outside the cycle share its turns.
 */
fn waitsAt(turn: u32, cycle: u32) -> bool {
  return (chain.stage % cycle != turn % cycle) & hasWork();
}

fn uniformWork(work: Work) -> Work {
  return work;
}

fn sumOverLanes(value: u32) -> LaneSum {
  return LaneSum(0u, value);
}

fn openQueue(first: u32, end: u32) -> u32 {
  heldStep = first;
  return max(end, first) - first;
}

fn holdsStep() -> bool {
  return true;
}

fn claim(keys: Keys, count: u32, inStorage: bool) -> bool {
  countStep();
  return true;
}

fn nextRound(rounds: u32, inStorage: bool) -> u32 {
  heldStep++;
  return rounds - 1u;
}

@compute @workgroup_size(BLOCK_WIDTH)
fn main(@builtin(workgroup_id) workgroup: vec3u, @builtin(local_invocation_index) invocation: u32) {
  block = blocks[workgroup.x];
  seat = invocation;
  if seat >= block.width {
    return;
  }
  let slot = workgroup.x * BLOCK_WIDTH + seat;
  loadState(slot);
  walk = states[slot].state.walk;
  runSweeps();
  storeState(slot);
  states[slot].state.walk = walk;
  checkLoopsStillRun();
}
