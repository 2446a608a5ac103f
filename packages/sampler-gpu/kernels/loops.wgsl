// The loops, with no search. Below any point of the string, they are closed loops and N open paths. Each path has two
// of the 2N ends: site s at that point is end s, and at the origin end N + s. An end holds its mate, which is the other
// end of its path, and what the path adds to the windings.

/** Once the boundary is closed, an end holds this flag and its loop's name in place of its mate. */
const NAMED = 0x80000000u;

/** The walk around the loops that touch the boundary. A loop is named by its smallest end. */
struct Walk {
  name: u32,
  end: u32,
}

fn loopOfEnd(end: u32) -> u32 {
  return pairs[at(block.paths, end)].x & ~NAMED;
}

fn setPath(one: u32, other: u32, winding: u32) {
  pairs[at(block.paths, one)] = vec2u(other, winding);
  pairs[at(block.paths, other)] = vec2u(one, winding);
}

/** Below the first operator, the paths run straight down. Item: a site. */
fn startPaths(range: Range) {
  if range.opens == 1u {
    chain.walk = Walk();
    chain.windings = Windings();
    chain.susceptibility = Susceptibility();
  }
  for (var site = range.first; site < min(range.end, block.sites); site++) {
    setPath(site, block.sites + site, 0u);
    if measuresSusceptibility() {
      setIntegral(vec2u(site, block.sites + site), vec4f());
    }
  }
}

/** An operator joins the two paths that reach it from below, and starts one above. Item: an operator. */
fn link(range: Range) {
  for (var index = range.first; index < min(range.end, chain.order); index++) {
    let place = placeOf(index, chain.reversed);
    let bond = readNewBond(place);
    let sites = sitesOf(bond);
    let first = pairs[at(block.paths, sites.x)];
    let second = pairs[at(block.paths, sites.y)];
    let closes = first.x == sites.y;
    // A loop crosses the bond forwards below the operator, and backwards above it.
    var crossing = 0u;
    if KIND == THERMAL {
      crossing = tables[block.crossing + bond];
    }
    let joined = first.y + select(second.y, 0u, closes) + crossing;
    setPath(first.x, second.x, joined);
    setPath(sites.x, sites.y, 0u - crossing);
    writeLinked(place, Operator(bond, first.x));
    if KIND == THERMAL {
      addSpatialWinding(select(0u, joined, closes));
    }
    if measuresSusceptibility() {
      joinIntegrals(sites, vec2u(first.x, second.x), index + 1u);
    }
  }
}

/** Where a loop goes on: around the trace, or along a valence bond. */
fn acrossBoundary(end: u32) -> u32 {
  let side = u32(end >= block.sites);
  let site = end - side * block.sites;
  if KIND == THERMAL {
    return (1u - side) * block.sites + site;
  }
  return side * block.sites + words[partnerPlace(side, site)];
}

fn followPath(path: vec2u) {
  let named = vec2u(NAMED | chain.walk.name, 0u);
  pairs[at(block.paths, chain.walk.end)] = named;
  pairs[at(block.paths, path.x)] = named;
  if KIND == THERMAL {
    addPathToWindings(path.x, path.y);
  }
  if measuresSusceptibility() {
    addPathToSusceptibility(path.x);
  }
  chain.walk.end = acrossBoundary(path.x);
}

fn finishLoop() {
  if KIND == THERMAL {
    finishLoopWindings();
  }
  if measuresSusceptibility() {
    finishLoopSusceptibility();
  }
  chain.walk.name++;
  chain.walk.end = chain.walk.name;
}

/**
 * Names the loops that touch the boundary. Item: one of the N paths, or a move to the next name, of which there are
 * 2N, or N if every loop at the origin also touches the front.
 */
fn closeBoundary(range: Range) {
  let items = select(3u, 2u, KIND == THERMAL) * block.sites;
  for (var item = range.first; item < min(range.end, items); item++) {
    let path = pairs[at(block.paths, chain.walk.end)];
    if path.x < NAMED {
      followPath(path);
    } else {
      finishLoop();
    }
  }
}
