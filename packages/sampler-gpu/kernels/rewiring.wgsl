// The rewiring estimator: Σ_loops w² and the moments summed over many reconnections, and χ(q)/β averaged over them.
//
// The stages draw the places and cut the loops into a graph. All the rest are contractions of it: one that removes
// the cuts at τ = 0, and in each level one that prunes and then one for each round.

const CLEAR = 0u;
const MARK = 1u;
const PLACE_IDLE = 2u;
const DRAW_BONDS = 3u;
const RANK = 4u;
const START_ARCS = 5u;
const CUT = 6u;
const FINISH_ARCS = 7u;
const PRUNE = 8u;
const PLANT = 9u;
const UNITE = 10u;
const GATHER_LOADS = 11u;
const HAND_ON = 12u;
const REDRAW = 13u;
const SUM_LEAVES = 14u;

/** The fuel of an item in any stage but the cut. */
const REWIRING_FUEL = 12u;

// What a contraction is for.
const CLOSING = 0u;
const PRUNING = 1u;
const ROUND = 2u;

/** The words of `FOR_COUNTS` from this one on are the levels' offsets. */
const FIRST_OFFSET = 2u;

struct Rewiring {
  key: vec4u,
  darts: u32,
  /** The idle places: in all, still to be placed, the darts thrown for them, and those ranked so far. */
  idle: u32,
  missing: u32,
  idleDarts: u32,
  idleRanked: u32,
  /** Which of the two graphs is being read, and its size. */
  graph: u32,
  places: u32,
  arcs: u32,
  /** The places that the other graph has so far. */
  handedOn: u32,
  purpose: u32,
  level: u32,
  round: u32,
  offset: u32,
  /** How many of the reconnections have a loop that is fixed now. */
  weight: u32,
  /** For the moments: the first node of the depth at which loops are fixed now. */
  firstNode: u32,
}

var<private> rewiring: Rewiring;

fn addFixedLoop(spatial: u32, temporal: i32, integral: vec4f) {
  if (spatial != 0u) | (temporal != 0) {
    let squares = spatialSquares(spatial);
    addToSum(REWIRED_X, multiplyWide(Wide(squares.x, 0u), rewiring.weight));
    addToSum(REWIRED_X + 1u, multiplyWide(Wide(squares.y, 0u), rewiring.weight));
    addToSum(REWIRED_TAU, multiplyWide(squareWide(u32(abs(temporal))), rewiring.weight));
  }
  if HAS_PROBES {
    let share = f32(rewiring.weight) / f32(block.reconnections);
    addWaves(REWIRED_WAVE_X, share * integral * integral, countMergedStates());
  }
}

/** What this contraction adds to the number of a part. */
fn shiftOfParts() -> u32 {
  let parts = block.reconnections / (rewiring.weight * countRounds());
  return select(0u, rewiring.round * parts, rewiring.purpose == ROUND);
}

fn countRounds() -> u32 {
  return tables[block.rounds + rewiring.level];
}

/** Whether another round follows this contraction, and so would see a redrawing. */
fn redraws() -> bool {
  return (rewiring.purpose == ROUND) & (rewiring.round + 1u < countRounds());
}

fn isLastLevel() -> bool {
  return rewiring.level + 1u == block.levels;
}

/** A round hands on every R-th place, from this one on. */
fn firstHandedOn() -> u32 {
  return (rewiring.round + rewiring.offset) % countRounds();
}

/** The number that a place has after this contraction, or `NOT_KEPT`. */
fn nameOfPlace(place: u32) -> u32 {
  switch rewiring.purpose {
    case CLOSING: { return select(NOT_KEPT, place, place < rewiring.places); }
    case PRUNING: { return wordAt(block.names, place); }
    default: {
      let isKept = !isLastLevel() & (place % countRounds() == firstHandedOn());
      return select(NOT_KEPT, rewiring.handedOn + place / countRounds(), isKept);
    }
  }
}

fn takeContractedGraph(purpose: u32) {
  rewiring.graph ^= 1u;
  rewiring.places = rewiring.handedOn;
  rewiring.arcs = 2u * rewiring.places;
  rewiring.handedOn = 0u;
  rewiring.purpose = purpose;
}

fn startRounds() {
  let word = FIRST_OFFSET + rewiring.level;
  rewiring.offset = below(keyedBlock(FOR_COUNTS, word / 4u)[word % 4u], countRounds());
  rewiring.round = 0u;
  rewiring.firstNode += block.reconnections / rewiring.weight;
  rewiring.weight /= countRounds();
}

/** Gives the first stage of the next contraction. */
fn finishContraction() -> u32 {
  if rewiring.purpose == PRUNING {
    takeContractedGraph(ROUND);
    startRounds();
    return PLANT;
  }
  if rewiring.purpose == CLOSING {
    rewiring.handedOn = rewiring.places;
  } else {
    rewiring.handedOn += (rewiring.places + countRounds() - 1u - firstHandedOn()) / countRounds();
    rewiring.round++;
    if rewiring.round < countRounds() {
      return PLANT;
    }
    if isLastLevel() {
      return select(FINISHED, SUM_LEAVES, REWIRES_MOMENTS);
    }
    rewiring.level++;
  }
  takeContractedGraph(PRUNING);
  return PRUNE;
}

fn advanceRewiring() {
  var next = chain.stage + 1u;
  if chain.stage == FINISH_ARCS {
    rewiring.arcs = 2u * rewiring.places + block.sites;
    next = PLANT;
  } else if (chain.stage == REDRAW) | ((chain.stage == HAND_ON) & !redraws()) {
    next = finishContraction();
  } else if REWIRES_MOMENTS && chain.stage == SUM_LEAVES {
    next = FINISHED;
  }
  enterStage(next);
}

fn rewiringExtent() -> Extent {
  var items = rewiring.arcs;
  switch chain.stage {
    case CLEAR: { items = max(divideUp(countMerged(), 32u), block.nodeCount); }
    case RANK: { items = divideUp(countMerged(), 32u); }
    case MARK: { items = divideUp(rewiring.darts, 4u); }
    // That is twice as many darts as idle places.
    case PLACE_IDLE, DRAW_BONDS: { items = divideUp(rewiring.idle, 2u); }
    case START_ARCS, FINISH_ARCS: { items = block.sites; }
    case CUT: { return Extent(countMerged(), block.queueTicks); }
    case PRUNE, PLANT, REDRAW: { items = divideUp(rewiring.arcs, 2u); }
    case SUM_LEAVES: { items = block.reconnections; }
    default: {}
  }
  return Extent(items, REWIRING_FUEL);
}

fn doRewiring(work: Work) {
  switch work.stage {
    case CLEAR: {
      clearPlaces(work);
      if REWIRES_MOMENTS { clearNodes(work); }
    }
    case MARK: { markOperators(work); }
    case PLACE_IDLE: { placeIdle(work); }
    case DRAW_BONDS: { drawIdleBonds(work); }
    case RANK: { rankPlaces(work); }
    case START_ARCS: { startArcs(work); }
    case CUT: { cutPaths(work); }
    case FINISH_ARCS: { finishArcs(work); }
    case PRUNE: { prune(work); }
    case PLANT: { plantArcs(work); }
    case UNITE: { uniteFrozen(work); }
    case GATHER_LOADS: { gatherLoads(work); }
    case HAND_ON: { handOnLoads(work); }
    case REDRAW: { redraw(work); }
    default: { if REWIRES_MOMENTS { sumLeaves(work); } }
  }
  finishPass(select(select(TALLY_REWIRING, TALLY_CUT, work.stage <= FINISH_ARCS), TALLY_PLACES, work.stage <= RANK));
}

fn measureRewired(range: Range) {
  if isEmpty(range) {
    return;
  }
  if range.opens == 1u {
    rewiring = Rewiring();
    rewiring.key = nextBlock(MEASUREMENTS);
    rewiring.weight = block.reconnections;
    drawCounts();
    enterStage(CLEAR);
  }
  refuel(range);
  for (var turn = 0u; ; turn++) {
    if waitsAt(turn, REDRAW + 1u - PLANT) {
      continue;
    }
    let work = takeWork(rewiringExtent());
    if work.stage == FINISHED {
      break;
    }
    doRewiring(work);
    if work.closes == 1u {
      advanceRewiring();
    }
  }
  checkFinished(range);
  finishPass(TALLY_REWIRING);
}
