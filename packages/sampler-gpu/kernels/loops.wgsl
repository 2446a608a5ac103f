// The loops, with no search. Below any point of the string, they are closed loops and N open paths. Each path has two
// of the 2N ends: site s at that point is end s, and at the origin end N + s. An end holds its mate, which is the other
// end of its path, and what the path adds to the windings: from its tail to its head if loops alternate, and else from
// that end to its mate. Each driver has its own `closeBoundary`.

/**
 * Once the boundary is closed, an end holds this flag and its loop's name, which is the loop's smallest end. Its other
 * word is then 1 if its colour is the opposite of that end's.
 */
const NAMED = 0x80000000u;

/** What adds up along a loop that touches the boundary. */
struct Load {
  /** The integral of its share of S^z_q over the states of the string, and that share at the front. */
  integral: vec4f,
  atFront: vec4i,
  /** w_x + 2¹⁶ w_y. */
  spatial: u32,
  temporal: i32,
  /** Its directions at τ = 0, times the ordering signs. */
  staggered: i32,
  /** Its spins there. */
  size: u32,
}

/** A solo chain's walk around those loops. */
struct Walk {
  load: Load,
  name: u32,
  end: u32,
}

/** An operator, and the mates and windings of the two paths that reach it from below. */
struct Join {
  bond: u32,
  sites: vec2u,
  first: vec2u,
  second: vec2u,
}

fn loopOfEnd(end: u32) -> u32 {
  return pathAt(end).x & ~NAMED;
}

fn oppositionOf(end: u32) -> u32 {
  if ALTERNATES {
    return 0u;
  }
  return pathAt(end).y;
}

/** A path's winding as its other end holds it. */
fn fromOtherEnd(winding: u32) -> u32 {
  return select(0u - winding, winding, ALTERNATES);
}

fn setPath(tail: u32, head: u32, winding: u32) {
  setPathAt(tail, vec2u(head, winding));
  setPathAt(head, vec2u(tail, fromOtherEnd(winding)));
}

/** Below the first operator, the paths run straight down. Item: a site. */
fn startPaths(range: Range) {
  if isEmpty(range) {
    return;
  }
  for (var site = range.first + lane; site < min(range.end, block.sites); site += TEAM) {
    countStep();
    setPath(site, block.sites + site, 0u);
    if measuresSusceptibility() {
      setIntegral(vec2u(site, block.sites + site), vec4f());
    }
  }
  finishPass(TALLY_BOUNDARY);
}

fn lookUpJoin(bond: u32) -> Join {
  let sites = sitesOf(bond);
  return Join(bond, sites, pathAt(sites.x), pathAt(sites.y));
}

/** A path is reserved by the smaller of its ends. */
fn claimPaths(join: Join) -> bool {
  let names = min(join.sites, vec2u(join.first.x, join.second.x));
  return claim(Keys(names.x, names.y, 0u, 0u, 0u), 2u, PATHS_IN_STORAGE);
}

/** Whether the two paths are one, so that a turn is the top of a loop. */
fn closesLoop(join: Join) -> bool {
  return join.first.x == join.sites.y;
}

/** A loop crosses the bond forwards below the operator, and backwards above it. */
fn crossingOf(bond: u32) -> u32 {
  if KIND == THERMAL {
    return tables[block.crossing + bond];
  }
  return 0u;
}

fn joinedWinding(join: Join, crossing: u32) -> u32 {
  return fromOtherEnd(join.first.y) + select(join.second.y, 0u, closesLoop(join)) + crossing;
}

/** The two paths that an operator leaves, each from its tail to its head. The second overwrites the first if need be. */
fn endsAfter(join: Join) -> vec4u {
  if isExchange(join.bond) {
    return vec4u(join.first.x, join.sites.y, select(join.second.x, join.sites.y, closesLoop(join)), join.sites.x);
  }
  return vec4u(join.first.x, join.second.x, join.sites.y, join.sites.x);
}

/** A turn joins the two paths that reach it from below, and starts one above. An exchange moves each to the other site. */
fn joinPaths(index: u32, join: Join) {
  let crossing = crossingOf(join.bond);
  let ends = endsAfter(join);
  var windings = vec2u(joinedWinding(join, crossing), 0u - crossing);
  if isExchange(join.bond) {
    windings = vec2u(crossing - join.first.y, windings.y - join.second.y - select(0u, crossing, closesLoop(join)));
  }
  setPath(ends.x, ends.y, windings.x);
  setPath(ends.z, ends.w, windings.y);
  let mate = select(join.first.x, join.sites.x, isExchange(join.bond));
  writeLinked(placeOf(index, chain.reversed), Operator(join.bond, mate));
  if KIND == THERMAL {
    addSpatialWinding(select(0u, windings.x, mate == join.sites.y));
  }
  if measuresSusceptibility() {
    joinIntegrals(join, index + 1u);
  }
}

/** Item: an operator. */
fn link(range: Range) {
  if isEmpty(range) {
    return;
  }
  let end = min(range.end, chain.order);
  for (var rounds = openQueue(range.first, end); rounds > 0u; rounds = nextRound(rounds, PATHS_IN_STORAGE)) {
    var join: Join;
    if holdsStep() {
      join = lookUpJoin(readNewBond(placeOf(heldStep, chain.reversed)));
    }
    if claimPaths(join) {
      joinPaths(heldStep, join);
    }
  }
  finishPass(TALLY_LOOPS);
}

/** Where a loop goes on: around the trace, or along a valence bond. */
fn acrossBoundary(end: u32) -> u32 {
  let side = u32(end >= block.sites);
  let site = end - side * block.sites;
  return select(side, 1u - side, TRACE) * block.sites + partnerOf(side, site);
}

fn measureBoundaryLoop(load: Load) {
  if KIND == THERMAL {
    addWindings(load);
  }
  if measuresMoments() {
    addLoopSize(load.size);
  }
  if measuresSusceptibility() {
    addBoundarySusceptibility(load);
  }
}
