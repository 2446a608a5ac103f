// One bit per end of the string: a spin times its sublattice sign. The diagonal update then carries the bits of the
// front through the string.

fn colourOf(end: u32) -> u32 {
  return (words[at(block.colours, end >> 5u)] >> (end & 31u)) & 1u;
}

fn flipColour(end: u32, flip: u32) {
  words[at(block.colours, end >> 5u)] ^= flip << (end & 31u);
}

/** A coin for each end. Item: a block of 128 coins. */
fn drawCoins(range: Range) {
  for (var item = range.first; item < min(range.end, (2u * block.sites + 127u) / 128u); item++) {
    let coins = nextBlock();
    for (var word = 0u; word < 4u; word++) {
      words[at(block.colours, 4u * item + word)] = coins[word];
    }
  }
}

/** Gives each end the coin of the end that names its loop, which keeps its own. Item: an end. */
fn colourEnds(range: Range) {
  for (var end = range.first; end < min(range.end, 2u * block.sites); end++) {
    flipColour(end, colourOf(end) ^ colourOf(loopOfEnd(end)));
  }
}
