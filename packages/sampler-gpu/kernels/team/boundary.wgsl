// The loops that touch the boundary are the sets of a forest of ends, and so are named by their smallest. A trace
// joins two ends, so its nodes are the sites at the front. Unless loops alternate, each of those stands twice: node 2s
// for a loop that runs up there, and 2s + 1 for one that runs down. A loop is then two sets, one for each direction.

const BOUNDARY_STAGES = 4u;

/**
 * A root's totals go on with the loop's staggered magnetization, its size unless that is the same, and with probes its
 * share at the front and finer integrals.
 */
override ORDERED = LOAD_PARTS;
override SIZE = ORDERED + DOUBLED;
override AT_FRONT = SIZE + 1u;
override REMAINDERS = AT_FRONT + 4u;
override BOUNDARY_PARTS = select(0u, select(AT_FRONT, REMAINDERS + 4u, HAS_PROBES), KIND == THERMAL);

/** A large loop has so many paths that their roundings would show, so these are kept too, in this many parts. */
const REMAINDER_PARTS = 256.0;

/** 1 if each site has two nodes. */
override DOUBLED = u32(!ALTERNATES);

/** With two nodes for a site, that in which the loop leaves the string at this end. */
fn nodeOf(end: u32) -> u32 {
  if TRACE && end >= block.sites {
    return (acrossBoundary(end) << DOUBLED) | DOUBLED;
  }
  return end << DOUBLED;
}

fn measuresLoops() -> bool {
  return KIND == THERMAL && control.bin != NO_BIN;
}

fn uniteEnds(end: u32) {
  let mate = pathAt(end).x;
  if !ALTERNATES || end < mate {
    unite(nodeOf(end), nodeOf(mate) ^ DOUBLED);
  }
  if !TRACE && end < acrossBoundary(end) {
    unite(end, acrossBoundary(end));
  }
}

/** The stretch that ends at the front, if this end lies there. */
fn lastStretch(end: u32) -> vec4f {
  return stretchOf(end % block.sites, select(0.0, countStates(), end < block.sites));
}

/** Adds to a loop's totals: for a path at its smaller end, and for a site at its end at the front. */
fn gatherEnd(end: u32) {
  let root = rootOf(nodeOf(end));
  let first = BOUNDARY_PARTS * (root >> DOUBLED);
  // The factors on what counts outwards at this end, and on what counts inwards, along its path.
  let outwards = 1 - 2 * i32(root & DOUBLED);
  let inwards = backwards() * outwards;
  let path = pathAt(end);
  if end < path.x {
    addToTotal(first + SPATIAL, bitcast<u32>(inwards) * path.y);
    if HAS_PROBES {
      let integral = integralAt(end) + f32(backwards()) * lastStretch(end) + lastStretch(path.x);
      let units = f32(inwards) * integral / integralUnit(countStates());
      addToFourCells(block.totals, first + INTEGRALS, vec4i(round(units)));
      addToFourCells(block.totals, first + REMAINDERS, vec4i(round((units - round(units)) * REMAINDER_PARTS)));
    }
  }
  if end < block.sites {
    let direction = select(outwards, sublatticeOf(end), ALTERNATES);
    addToTotal(first + TEMPORAL, bitcast<u32>(direction));
    addToTotal(first + ORDERED, bitcast<u32>(direction * sublatticeOf(end)));
    addToTotal(first + SIZE, DOUBLED);
    if HAS_PROBES {
      addToFourCells(block.totals, first + AT_FRONT, outwards * amplitudeOf(0u, end));
    }
  }
}

fn totalOf(name: u32) -> Load {
  let first = BOUNDARY_PARTS * name;
  var load: Load;
  load.spatial = cellAt(block.totals, first + SPATIAL);
  load.temporal = bitcast<i32>(cellAt(block.totals, first + TEMPORAL));
  load.staggered = bitcast<i32>(cellAt(block.totals, first + ORDERED));
  load.size = cellAt(block.totals, first + SIZE);
  if HAS_PROBES {
    let remainder = vec4f(fourCells(block.totals, first + REMAINDERS)) / REMAINDER_PARTS;
    load.integral = (vec4f(fourCells(block.totals, first + INTEGRALS)) + remainder) * integralUnit(countStates());
    load.atFront = fourCells(block.totals, first + AT_FRONT);
  }
  return load;
}

fn nameEnd(end: u32) {
  let root = rootOf(nodeOf(end));
  setPathAt(end, vec2u(NAMED | (root >> DOUBLED), root & DOUBLED));
  if measuresLoops() && root >> DOUBLED == end {
    measureBoundaryLoop(totalOf(end));
  }
}

/** There are as many nodes as ends, or half as many. A loop's totals go by its name. */
fn plantNode(node: u32) {
  if node < block.sites {
    plant(node, BOUNDARY_PARTS);
  } else if !TRACE || !ALTERNATES {
    plant(node, 0u);
  }
}

/** Names the loops that touch the boundary. Item: an end, in each of the four stages in turn. */
fn closeBoundary(range: Range) {
  if isEmpty(range) {
    return;
  }
  let ends = 2u * block.sites;
  for (var stage = 0u; stage < BOUNDARY_STAGES; stage++) {
    let bounds = clamp(vec2u(range.first, range.end), vec2u(stage * ends), vec2u(stage * ends + ends)) - stage * ends;
    for (var end = bounds.x + lane; end < bounds.y; end += TEAM) {
      countStep();
      switch stage {
        case 0u: { plantNode(end); }
        case 1u: { uniteEnds(end); }
        case 2u: { if measuresLoops() { gatherEnd(end); } }
        default: { nameEnd(end); }
      }
    }
    finishPass(TALLY_BOUNDARY);
  }
}
