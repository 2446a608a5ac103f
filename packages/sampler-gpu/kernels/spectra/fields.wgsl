// The three fields of one random orientation of all loops, as the reference engine defines them. The colours are free
// between two sweeps, and are carried through the string as in the diagonal update.

const FOR_FIELDS = 6u;

/** End s is segment s, and operator k is segment 2N + k. */
fn coinOf(segment: u32) -> u32 {
  return u32(hasBit(wordAt(block.fieldCoins, segment >> 5u), segment));
}

/** Item: a block of 128 coins. */
fn tossFieldCoins(work: Work) {
  for (var item = work.first + lane; item < work.end; item += TEAM) {
    countStep();
    let coins = keyedBlock(FOR_FIELDS, item);
    for (var word = 0u; word < 4u; word++) {
      setWord(block.fieldCoins, 4u * item + word, coins[word]);
    }
  }
}

/** `spinSums` counts the states in which a site has the colour 1. It starts as if that never changed. Item: an end. */
fn orientEnds(work: Work) {
  for (var end = work.first + lane; end < work.end; end += TEAM) {
    countStep();
    let colour = coinOf(loopOfEnd(end)) ^ oppositionOf(end);
    flipColour(end, colourOf(end) ^ colour);
    if end < block.sites {
      setCell(block.spinSums, end, colour * (chain.order + 1u));
    }
  }
}

/** The sums are cells, which a step need not reserve. Item: an operator, from the front. */
fn sumOverStates(work: Work) {
  for (var rounds = openQueue(work.first, work.end); rounds > 0u; rounds = nextRound(rounds, COLOURS_IN_STORAGE)) {
    let index = chain.order - 1u - heldStep;
    var next: DiagonalStep;
    if holdsStep() {
      let passed = readOperator(placeOf(index, chain.reversed));
      next = DiagonalStep(true, passed.bond, sitesOf(passed.bond), passed.mate, coinOf(2u * block.sites + index), 0u, vec2u());
    }
    // The colours at the origin never change.
    let mate = select(next.mate, next.sites.y, next.mate >= block.sites);
    if claim(Keys(next.sites.x, next.sites.y, mate, 0u, 0u), 3u, COLOURS_IN_STORAGE) {
      if passStep(next) {
        addToCell(block.spinSums, next.sites.x, (2u * colourOf(next.sites.x) - 1u) * (index + 1u));
        addToCell(block.spinSums, next.sites.y, (2u * colourOf(next.sites.y) - 1u) * (index + 1u));
      }
    }
  }
}

/** Writes S^z, S^x and the mean of S^z over the states into three components of the first grid. Item: a point. */
fn gatherFields(work: Work) {
  for (var point = work.first + lane; point < work.end; point += TEAM) {
    var fields = vec3f();
    for (var half = tables[block.halvesAtPoints + point]; half < tables[block.halvesAtPoints + point + 1u]; half++) {
      countStep();
      let coin = coinOf(loopOfEnd(half));
      let ones = vec3u(coin ^ oppositionOf(half), coin, cellAt(block.spinSums, half));
      let gauge = select(1, sublatticeOf(half), ALTERNATES);
      fields += vec3f(vec3i(gauge, sublatticeOf(half), gauge) * bitcast<vec3i>(vec3u(1u, 1u, chain.order + 1u) - 2u * ones));
    }
    setGridAt(0u, point, vec4f(fields.xy, fields.z / countStates(), 0.0));
  }
}
