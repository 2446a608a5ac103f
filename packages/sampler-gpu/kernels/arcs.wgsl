// A second loop pass, which cuts the paths at the places and so gives the first graph. Arc 2m reaches place m going up
// its first site, and arc 2m + 1 going down its second. The paths are cut at τ = 0 too, where arc 2M + s reaches site
// s at the origin; the first contraction removes those.
//
// A path runs from its tail to its head. An end below N is a site, as in `link`, and its mate is stored. End N + a is
// a cut: as a head the end of arc a, and as a tail the start of a's successor. A path between two cuts is an arc.

fn cutAtOrigin(site: u32) -> u32 {
  return block.sites + 2u * rewiring.places + site;
}

fn finishArc(tail: u32, head: u32, winding: u32, integral: vec4f) {
  let arc = head - block.sites;
  setSuccessor(rewiring.graph, tail - block.sites, arc);
  var temporal = 0;
  if head >= cutAtOrigin(0u) {
    temporal = sublatticeOf(head - cutAtOrigin(0u));
  }
  setLoad(rewiring.graph, arc, SPATIAL, winding);
  setLoad(rewiring.graph, arc, TEMPORAL, bitcast<u32>(temporal));
  if REWIRES_MOMENTS {
    setLoad(rewiring.graph, arc, SPINS, u32(temporal != 0));
    setLoad(rewiring.graph, arc, PART, 0u);
  }
  if HAS_PROBES {
    let rounded = bitcast<vec4u>(vec4i(round(integral / integralUnit(countMergedStates()))));
    for (var part = 0u; part < 4u; part++) {
      setLoad(rewiring.graph, arc, INTEGRALS + part, rounded[part]);
    }
  }
}

fn setEnd(site: u32, mate: u32, winding: u32, integral: vec4f) {
  setPathAt(site, vec2u(mate, winding));
  if HAS_PROBES {
    setIntegralAt(site, integral);
  }
}

fn layPath(tail: u32, head: u32, winding: u32, integral: vec4f) {
  if tail < block.sites {
    setEnd(tail, head, winding, integral);
  }
  if head < block.sites {
    setEnd(head, tail, winding, integral);
  }
  if min(tail, head) >= block.sites {
    finishArc(tail, head, winding, integral);
  }
}

/** Item: a site. */
fn startArcs(work: Work) {
  for (var site = work.first + lane; site < work.end; site += TEAM) {
    countStep();
    setEnd(site, cutAtOrigin(site), 0u, vec4f());
  }
}

/**
 * An operator that is no place joins two paths and starts one, as in `joinPaths`. A place ends both and starts two.
 * Second sites carry the crossings, which then cancel at an idle place and count at an operator.
 */
fn passEntry(entry: Entry, join: Join, time: u32) {
  let crossing = crossingOf(join.bond);
  let closes = closesLoop(join);
  let goingUp = block.sites + 2u * entry.place;
  let goingDown = goingUp + 1u;
  // An idle place lets a loop go on along its site, and an operator turns it onto the other.
  let leavesUp = select(goingDown, goingUp, entry.isIdle);
  let leavesDown = select(goingUp, goingDown, entry.isIdle);
  // Unless the two sites' paths stay apart, the second one takes in the first.
  let apart = entry.isPlace & !closes;
  let winding = select(joinedWinding(join, crossing), join.second.y + crossing, apart);
  var stretches = array<vec4f, 2>();
  var integrals = array<vec4f, 2>();
  if HAS_PROBES {
    stretches = array(stretchOf(join.sites.x, f32(time)), stretchOf(join.sites.y, f32(time)));
    integrals = array(integralAt(join.sites.x), integralAt(join.sites.y));
  }
  let turn = stretches[0] + stretches[1];
  let integral = integrals[1] + select(turn + select(integrals[0], vec4f(), closes), stretches[1], apart);

  if apart {
    layPath(join.first.x, goingUp, join.first.y, integrals[0] + stretches[0]);
  }
  if entry.isPlace | !closes {
    let tail = select(join.first.x, leavesDown, entry.isPlace);
    layPath(tail, select(join.second.x, goingUp, closes), winding, integral);
  } else {
    addFixedLoop(winding, 0, integral);
  }
  let mates = select(join.sites.yx, vec2u(leavesUp, goingDown), entry.isPlace);
  setEnd(join.sites.x, mates.x, select(0u - crossing, 0u, entry.isPlace), -select(turn, stretches[0], entry.isPlace));
  setEnd(join.sites.y, mates.y, 0u - crossing, -select(turn, stretches[1], entry.isPlace));
}

/** Item: an entry of the merged string. */
fn cutPaths(work: Work) {
  for (var rounds = openQueue(work.first, work.end); rounds > 0u; rounds = nextRound(rounds, PATHS_IN_STORAGE)) {
    var entry: Entry;
    var join: Join;
    if holdsStep() {
      entry = lookUpEntry(heldStep);
      join = lookUpJoin(entry.bond);
    }
    if claimPaths(join) {
      passEntry(entry, join, heldStep + 1u);
    }
  }
}

/** Cuts the paths still open. One between two sites is left to its head, on the +1 sublattice. Item: a site. */
fn finishArcs(work: Work) {
  for (var site = work.first + lane; site < work.end; site += TEAM) {
    countStep();
    let path = pathAt(site);
    let isHead = sublatticeOf(site) > 0;
    let toSite = path.x < block.sites;
    var integral = vec4f();
    if HAS_PROBES {
      integral = integralAt(site) + stretchOf(site, countMergedStates());
      integral += stretchOf(select(site, path.x, toSite), select(0.0, countMergedStates(), toSite));
    }
    var ends = vec2u(path.x, cutAtOrigin(partnerOf(0u, site)));
    if toSite {
      ends.x = cutAtOrigin(partnerOf(0u, path.x));
    }
    if isHead | !toSite {
      finishArc(select(ends.y, ends.x, isHead), select(ends.x, ends.y, isHead), path.y, integral);
    }
  }
}
