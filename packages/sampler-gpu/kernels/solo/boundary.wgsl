// A single lane walks around the loops that touch the boundary, from the smallest end of each.

var<private> walk: Walk;

/** The loop leaves the path at its other end, and crosses τ = 0: upwards from the front, downwards from the origin. */
fn followPath(path: vec2u) {
  let end = path.x;
  setPathAt(walk.end, vec2u(NAMED | walk.name, 0u));
  setPathAt(end, vec2u(NAMED | walk.name, u32(!ALTERNATES)));
  let site = select(end - block.sites, end, end < block.sites);
  let direction = select(-1, 1, end < block.sites);
  if KIND == THERMAL {
    walk.load.spatial += path.y;
    walk.load.temporal += direction;
    walk.load.size++;
    if ALTERNATES {
      walk.load.staggered++;
    } else {
      walk.load.staggered += direction * sublatticeOf(site);
    }
  }
  if measuresSusceptibility() {
    let amplitude = select(direction, 1, ALTERNATES) * amplitudeOf(0u, site);
    walk.load.integral += integralAt(walk.end) + inRealUnits(amplitude) * countStates();
    walk.load.atFront += amplitude;
  }
  walk.end = acrossBoundary(end);
}

/**
 * Names the loops that touch the boundary. Item: one of the N paths, or a move to the next name, of which there are
 * 2N, or N if every loop at the origin also touches the front.
 */
fn closeBoundary(range: Range) {
  if range.opens == 1u {
    walk = Walk();
  }
  let items = select(3u, 2u, TRACE) * block.sites;
  for (var item = range.first; item < min(range.end, items); item++) {
    countStep();
    let path = pathAt(walk.end);
    if path.x < NAMED {
      followPath(path);
    } else {
      measureBoundaryLoop(walk.load);
      walk = Walk(Load(), walk.name + 1u, walk.name + 1u);
    }
  }
  finishPass(TALLY_BOUNDARY);
}
