// Carries the name of the loop on each site from the front of the string towards its origin, for the correlations of a
// projector and for the balances of a thermal chain.

/** A site's label is the name of its loop, with this flag if its colour is the opposite of the loop's. */
const OPPOSITE = 0x80000000u;

/** Item: an end. */
fn labelEnds(work: Work) {
  for (var end = work.first + lane; end < work.end; end += TEAM) {
    countStep();
    setWord(block.labels, end, loopOfEnd(end) | (OPPOSITE * oppositionOf(end)));
    if KIND != THERMAL {
      setCell(block.latest, end, NO_ENTRY);
    }
  }
}

/** Carries the sites' labels down to the next slice. The loop whose top is operator k gets the label 2N + k. */
fn cutLoops(work: Work) {
  for (var rounds = openQueue(work.first, work.end); rounds > 0u; rounds = nextRound(rounds, true)) {
    let index = chain.left - 1u - heldStep;
    var passed: Operator;
    if holdsStep() {
      passed = readOperator(placeOf(index, chain.reversed));
    }
    let sites = sitesOf(passed.bond);
    if claim(Keys(sites.x, sites.y, passed.mate, 0u, 0u), 3u, true) {
      let fresh = 2u * block.sites + index;
      let label = select(wordAt(block.labels, passed.mate), fresh, passed.mate == sites.y);
      var ofFirst = label ^ select(OPPOSITE, 0u, ALTERNATES);
      if isExchange(passed.bond) {
        ofFirst = wordAt(block.labels, sites.y);
      }
      if KIND == THERMAL {
        countOperator(passed.bond, wordAt(block.labels, sites.x) ^ ofFirst);
      } else {
        setCell(block.latest, fresh, NO_ENTRY);
      }
      setWord(block.labels, sites.x, ofFirst);
      setWord(block.labels, sites.y, label);
    }
  }
}
