// A projector's valence bonds, as the partner site of each site on each side: 0 is the front, 1 the origin.

fn partnerPlace(side: u32, site: u32) -> u32 {
  return at(block.partners, (side ^ chain.reversed) * block.sites + site);
}

fn logAmplitudeOf(site: u32, partner: u32) -> i32 {
  return bitcast<i32>(tables[block.logAmplitude + tables[block.key + site] + tables[block.key + partner]]);
}

fn attemptSwap(side: u32, pairWord: u32, acceptWord: u32) {
  let pair = block.swapPairs + 2u * below(pairWord, block.pairCount);
  let one = tables[pair];
  let other = tables[pair + 1u];
  let ofOne = words[partnerPlace(side, one)];
  let ofOther = words[partnerPlace(side, other)];
  let loss = logAmplitudeOf(one, ofOne) + logAmplitudeOf(other, ofOther)
    - logAmplitudeOf(one, ofOther) - logAmplitudeOf(other, ofOne);
  let threshold = tables[block.acceptance + min(u32(loss), block.acceptanceCount - 1u)];
  let accepted = (loss <= 0) | ((u32(loss) < block.acceptanceCount) & (acceptWord < threshold));
  // A singlet needs antiparallel spins, so both new bonds must be of one colour.
  if accepted & (colourOf(side * block.sites + one) == colourOf(side * block.sites + other)) {
    words[partnerPlace(side, one)] = ofOther;
    words[partnerPlace(side, ofOther)] = one;
    words[partnerPlace(side, other)] = ofOne;
    words[partnerPlace(side, ofOne)] = other;
  }
}

/** Samples the trial state. Item: one Metropolis attempt on each side. */
fn updateValenceBonds(range: Range) {
  for (var item = range.first; item < min(range.end, block.sites / 2u); item++) {
    let drawn = nextBlock();
    attemptSwap(0u, drawn.x, drawn.y);
    attemptSwap(1u, drawn.z, drawn.w);
  }
}
