// One bit per end of the string. Where loops alternate it is a spin times its sublattice sign. Elsewhere it is the spin
// at the front and its opposite at the origin, so that the two ends of a path differ. The diagonal update then carries
// the bits of the front through the string. Lanes may change different bits of one word at once.

fn colourOf(end: u32) -> u32 {
  return (colourWord(end >> 5u) >> (end & 31u)) & 1u;
}

fn flipColour(end: u32, flip: u32) {
  flipColourWord(end >> 5u, flip << (end & 31u));
}

fn countCoinBlocks() -> u32 {
  return divideUp(2u * block.sites, 128u);
}

/** A coin for each end. Item: a block of 128 coins. */
fn drawCoins(range: Range) {
  if range.opens == 1u {
    sums = array<Wide, MOST_SUMS>();
  }
  for (var first = range.first; first < range.end; first += CHUNK_BLOCKS) {
    let count = chunkAt(first, min(range.end, countCoinBlocks()));
    drawAhead(UPDATES, count);
    for (var item = lane; item < count; item += TEAM) {
      countStep();
      let coins = drawnBlock(UPDATES, item);
      for (var word = 0u; word < 4u; word++) {
        setColourWord(4u * (first + item) + word, coins[word]);
      }
    }
    finishPass(TALLY_COLOURS);
  }
}

/** Gives each end the coin of the end that names its loop, which keeps its own. Item: an end. */
fn colourEnds(range: Range) {
  if isEmpty(range) {
    return;
  }
  for (var end = range.first + lane; end < min(range.end, 2u * block.sites); end += TEAM) {
    countStep();
    flipColour(end, colourOf(end) ^ colourOf(loopOfEnd(end)) ^ oppositionOf(end));
  }
  finishPass(TALLY_COLOURS);
}
