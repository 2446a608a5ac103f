// What an invocation can reach. One invocation runs one chain, and one workgroup a block of chains of one spec.

const BLOCK_WIDTH = 64u;

const THERMAL = 0u;
const POWER = 1u;
const EXPONENTIAL = 2u;

// A pipeline is compiled for one variant of the chain, and so holds no code or registers for the others.
override KIND: u32;
/** Whether χ(q) or correlations are measured. */
override HAS_PROBES: bool;
/** Whether an operator is the one word `bond | mate << bondBits`. If not, the mates have their own region. */
override PACKED: bool;

struct Block {
  /** The number of chains, and the number of the first among all that are open. */
  width: u32,
  firstChain: u32,
  /** Lane l adds to the row `firstRow + rowWords × ((placeInGroup + l) / groupSize)` of a bin. */
  firstRow: u32,
  rowWords: u32,
  placeInGroup: u32,
  groupSize: u32,

  sites: u32,
  capacity: u32,
  bondBits: u32,
  classCount: u32,
  fewestCandidates: u32,
  thresholdCount: u32,
  pairCount: u32,
  acceptanceCount: u32,
  probeCount: u32,
  /** The bits of an f32: the value of one unit of the integer amplitudes. */
  amplitudeUnit: u32,
  stepLength: u32,
  margin: u32,
  window: u32,
  lags: u32,
  ringSize: u32,

  // Offsets into `tables`.
  bondSites: u32,
  crossing: u32,
  classStart: u32,
  classFirstBond: u32,
  classSize: u32,
  thresholds: u32,
  key: u32,
  logAmplitude: u32,
  swapPairs: u32,
  acceptance: u32,
  amplitudes: u32,
  probeMomentum: u32,

  // Regions of `words`.
  operators: u32,
  partners: u32,
  mates: u32,
  colours: u32,
  counts: u32,
  labels: u32,
  latest: u32,
  previous: u32,
  // Regions of `pairs`.
  paths: u32,
  overlaps: u32,
  // The region of `quads`.
  shares: u32,
}

/** All of a chain that is not an array. It is loaded and stored once per dispatch. The host knows the first four. */
struct Chain {
  random: Generator,
  measurementRandom: Generator,
  order: u32,
  /** 1 if the string is stored from the top of its region down, and the two sides of `partners` are swapped. */
  reversed: u32,
  /** The operators not yet passed, on the way from the front of the string to its origin. */
  left: u32,
  stepsLeft: u32,
  antiparallelDraws: u32,
  walk: Walk,
  windings: Windings,
  susceptibility: Susceptibility,
  scan: Scan,
}

const CHAIN_BYTES = 304u;
struct StoredChain {
  @size(CHAIN_BYTES) chain: Chain,
}

/** The items of a pass that one dispatch does, and whether the first or the last of the pass is among them. */
struct Range {
  first: u32,
  end: u32,
  opens: u32,
  closes: u32,
}

/** The passes of a sweep, in order. */
struct Passes {
  coins: Range,
  colours: Range,
  valence: Range,
  diagonal: Range,
  paths: Range,
  link: Range,
  boundary: Range,
  bins: Range,
  counts: Range,
  times: Range,
  correlations: Range,
}

/** One dispatch: several whole sweeps, or a part of one. */
struct Control {
  passes: Passes,
  sweeps: u32,
  /** Where the current bin starts in `bins`, or `NO_BIN` if nothing is measured. */
  bin: u32,
  /** The chain that the host will replay. */
  witness: u32,
  /** See `checkLoopsStillRun`. */
  canary: u32,
}

@group(0) @binding(0) var<uniform> control: Control;
@group(0) @binding(1) var<storage, read> tables: array<u32>;
@group(0) @binding(2) var<storage, read> blocks: array<Block>;
@group(0) @binding(3) var<storage, read_write> bins: array<atomic<u32>>;
@group(0) @binding(4) var<storage, read_write> chains: array<StoredChain>;
@group(0) @binding(5) var<storage, read_write> words: array<u32>;
@group(0) @binding(6) var<storage, read_write> pairs: array<vec2u>;
@group(0) @binding(7) var<storage, read_write> quads: array<vec4u>;

var<private> block: Block;
var<private> lane: u32;
var<private> chain: Chain;

/** A block's arrays are interleaved, so that neighbouring invocations touch neighbouring words. */
fn at(region: u32, index: u32) -> u32 {
  return region + index * block.width + lane;
}

/** The two sites of a bond, the one on the +1 sublattice first. */
fn sitesOf(bond: u32) -> vec2u {
  return vec2u(tables[block.bondSites + 2u * bond], tables[block.bondSites + 2u * bond + 1u]);
}

/** A site's four lanes of a probe. They are integers, so that their sum over a loop is exact. */
fn amplitudeOf(probe: u32, site: u32) -> vec4i {
  let first = block.amplitudes + 4u * (probe * block.sites + site);
  return bitcast<vec4i>(vec4u(tables[first], tables[first + 1u], tables[first + 2u], tables[first + 3u]));
}

fn inRealUnits(amplitude: vec4i) -> vec4f {
  return vec4f(amplitude) * bitcast<f32>(block.amplitudeUnit);
}
