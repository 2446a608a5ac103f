// A projector's valence bonds.

fn logAmplitudeOf(site: u32, partner: u32) -> i32 {
  return bitcast<i32>(tables[block.logAmplitude + tables[block.key + site] + tables[block.key + partner]]);
}

/** Two sites of the +1 sublattice. */
fn drawPair(word: u32) -> vec2u {
  let pair = block.swapPairs + 2u * below(word, block.pairCount);
  return vec2u(tables[pair], tables[pair + 1u]);
}

fn attemptSwap(side: u32, one: u32, other: u32, acceptWord: u32) {
  let ofOne = partnerOf(side, one);
  let ofOther = partnerOf(side, other);
  let loss = logAmplitudeOf(one, ofOne) + logAmplitudeOf(other, ofOther)
    - logAmplitudeOf(one, ofOther) - logAmplitudeOf(other, ofOne);
  let threshold = tables[block.acceptance + min(u32(loss), block.acceptanceCount - 1u)];
  let accepted = (loss <= 0) | ((u32(loss) < block.acceptanceCount) & (acceptWord < threshold));
  // A singlet needs antiparallel spins, so both new bonds must be of one colour.
  if accepted & (colourOf(side * block.sites + one) == colourOf(side * block.sites + other)) {
    setPartners(side, one, ofOther);
    setPartners(side, other, ofOne);
  }
}

/** A valence bond is reserved by its site on the +1 sublattice. */
fn attemptSwaps(count: u32) {
  for (var rounds = openQueue(0u, count); rounds > 0u; rounds = nextRound(rounds, true)) {
    var drawn = vec4u();
    if holdsStep() {
      drawn = drawnBlock(UPDATES, heldStep);
    }
    let front = drawPair(drawn.x);
    let origin = drawPair(drawn.z);
    if claim(Keys(front.x, front.y, block.sites + origin.x, block.sites + origin.y, 0u), 4u, true) {
      attemptSwap(0u, front.x, front.y, drawn.y);
      attemptSwap(1u, origin.x, origin.y, drawn.w);
    }
  }
}
