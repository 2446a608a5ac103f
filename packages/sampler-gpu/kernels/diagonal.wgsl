// The diagonal update, from the front of the old string to its origin. It needs the colours of the sites alone: the
// loop below an operator has the colour of the operator's mate. If the mate is the bond's second site, the operator is
// the top of that loop, and a coin orients it. An exchange has its first site as its mate. Each driver has its own
// `updateDiagonal`, which runs these steps.

/** One step, with all that can be looked up before the colours are known. */
struct DiagonalStep {
  isOld: bool,
  /** Of the old operator with its kind redrawn, or else of the candidate. A candidate's first site stands in for a mate. */
  bond: u32,
  sites: vec2u,
  mate: u32,
  coin: u32,
  /** Where (−H′)^m may move the operator. */
  drawnBond: u32,
  drawnSites: vec2u,
}

/** What a step gives if it leaves no operator. */
const DROPPED = 0xffffffffu;

/** An operator of the old string. Any index will do for a candidate, which ignores it. */
fn oldOperator(index: u32) -> Operator {
  return readOperator(placeOf(min(index, block.capacity - 1u), 1u - chain.reversed));
}

/** `drawn` has the step's two random words. Old operators and candidates take the same path from here on. */
fn lookUpStep(drawn: vec2u, isOld: bool, old: Operator) -> DiagonalStep {
  let drawnBond = drawBond(drawn.x, drawn.y);
  var bond = select(drawnBond, old.bond, isOld);
  if !ALTERNATES && isOld {
    bond = redrawKind(old.bond, drawn.x);
  }
  let sites = sitesOf(bond);
  var drawnSites = sites;
  if KIND == POWER {
    drawnSites = sitesOf(drawnBond);
  }
  return DiagonalStep(isOld, bond, sites, select(sites.x, old.mate, isOld), drawn.x & 1u, drawnBond, drawnSites);
}

/** Carries the colours past a step. It tells if an old operator is off-diagonal, or a candidate not allowed. */
fn passStep(next: DiagonalStep) -> bool {
  let closes = u32(next.mate == next.sites.y);
  let wantsOpposite = u32(!ALTERNATES && !next.isOld && !isExchange(next.bond));
  let differs = (colourOf(next.mate) ^ colourOf(next.sites.y) ^ (next.coin & closes) ^ wantsOpposite) == 1u;
  if next.isOld & differs {
    flipColour(next.sites.x, 1u);
    flipColour(next.sites.y, 1u);
  }
  return differs;
}

/** e^{−βH}: an old operator stays if it is off-diagonal, and a candidate if its spins allow it. */
fn renewDiagonal(next: DiagonalStep) -> u32 {
  return select(DROPPED, next.bond, next.isOld == passStep(next));
}

/** (−H′)^m: a diagonal operator moves to the drawn bond if that is antiparallel. */
fn moveDiagonal(next: DiagonalStep) -> u32 {
  let allowed = colourOf(next.drawnSites.x) == colourOf(next.drawnSites.y);
  sums[ENERGY].x += u32(allowed);
  return select(next.bond, next.drawnBond, allowed & !passStep(next));
}

/** Gives the bond of the operator that the step leaves in the new string, or `DROPPED`. */
fn takeStep(next: DiagonalStep) -> u32 {
  if KIND == POWER {
    return moveDiagonal(next);
  }
  return renewDiagonal(next);
}

fn reverseString() {
  chain.reversed ^= 1u;
  chain.left = chain.order;
  chain.stepsLeft = chain.order;
  chain.order = 0u;
  if KIND != POWER {
    chain.stepsLeft += drawCandidates();
  }
}
