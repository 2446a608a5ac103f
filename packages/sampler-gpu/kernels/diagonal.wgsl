// The diagonal update, from the front of the old string to its origin. It needs the colours of the sites alone: the
// loop below an operator has the colour of the operator's mate. If the mate is the bond's second site, the operator is
// the top of that loop, and a coin orients it.

/** The old operator at the cursor. If a candidate is taken in its place, this may be any operator. */
fn oldOperator() -> Operator {
  return readOperator(placeOf(min(chain.left, block.capacity - 1u), 1u - chain.reversed));
}

fn flipSites(sites: vec2u) {
  flipColour(sites.x, 1u);
  flipColour(sites.y, 1u);
}

/**
 * One step of e^{−βH}: an old operator, which stays if it is off-diagonal, or a candidate, which stays if its spins
 * are antiparallel. Both compare two colours, so all lanes take the same path.
 */
fn renewDiagonal(word: u32, drawnBond: u32) {
  let isOld = below(word, chain.stepsLeft) < chain.left;
  chain.left -= u32(isOld);
  let old = oldOperator();
  let bond = select(drawnBond, old.bond, isOld);
  let sites = sitesOf(bond);
  let compared = select(sites.x, old.mate, isOld);
  let differs = (colourOf(compared) ^ colourOf(sites.y) ^ (word & u32(compared == sites.y))) == 1u;
  if isOld & differs {
    flipSites(sites);
  }
  if isOld == differs {
    appendOperator(bond);
  }
}

/** One step of (−H′)^m: a diagonal operator moves to the drawn bond if that is antiparallel. */
fn moveDiagonal(word: u32, drawnBond: u32) {
  let drawnSites = sitesOf(drawnBond);
  let allowed = colourOf(drawnSites.x) == colourOf(drawnSites.y);
  chain.antiparallelDraws += u32(allowed);
  chain.left--;
  let old = oldOperator();
  let sites = sitesOf(old.bond);
  let offDiagonal = (colourOf(old.mate) ^ colourOf(sites.y) ^ (word & u32(old.mate == sites.y))) == 1u;
  if offDiagonal {
    flipSites(sites);
  }
  appendOperator(select(old.bond, drawnBond, allowed & !offDiagonal));
}

fn reverseString() {
  chain.reversed ^= 1u;
  chain.left = chain.order;
  chain.stepsLeft = chain.order;
  chain.order = 0u;
  chain.antiparallelDraws = 0u;
  if KIND != POWER {
    chain.stepsLeft += drawCandidates();
  }
}

/** Item: four steps, which use two blocks of random words. */
fn updateDiagonal(range: Range) {
  if range.opens == 1u {
    reverseString();
  }
  for (var item = range.first; (item < range.end) & (chain.stepsLeft > 0u); item++) {
    var stepWords = nextBlock();
    var bondWords = nextBlock();
    for (var steps = min(4u, chain.stepsLeft); steps > 0u; steps--) {
      let drawnBond = drawBond(stepWords.x, bondWords.x);
      if KIND == POWER {
        moveDiagonal(stepWords.x, drawnBond);
      } else {
        renewDiagonal(stepWords.x, drawnBond);
      }
      chain.stepsLeft--;
      stepWords = stepWords.yzwx;
      bondWords = bondWords.yzwx;
    }
  }
}
