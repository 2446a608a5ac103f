// A graph is a permutation of arcs, each with its load. There is room for two: a contraction reads one and appends to
// the other.
//
// To contract, each arc that is not kept is united with its successor. A set is then a path that ends in one kept arc,
// which is its root, or a loop that meets no kept place. Uniting the kept arcs too gives the loops that `redraw`
// colours, each named by its first arc with the kept ones counted first.

const NOT_KEPT = 0xffffffffu;

/** For the moments an arc also carries its spins at τ = 0, and after its loads names the part that it lies in. */
override SPINS = LOAD_PARTS;
override ARC_LOADS = LOAD_PARTS + u32(REWIRES_MOMENTS);
override PART = ARC_LOADS;

fn arcWord(graph: u32, arc: u32) -> u32 {
  return (graph * block.mostArcs + arc) * (1u + ARC_LOADS + u32(REWIRES_MOMENTS));
}

fn successorOf(arc: u32) -> u32 {
  return wordAt(block.graphs, arcWord(rewiring.graph, arc));
}

fn setSuccessor(graph: u32, arc: u32, successor: u32) {
  setWord(block.graphs, arcWord(graph, arc), successor);
}

fn loadOf(arc: u32, part: u32) -> u32 {
  return wordAt(block.graphs, arcWord(rewiring.graph, arc) + 1u + part);
}

fn setLoad(graph: u32, arc: u32, part: u32, value: u32) {
  setWord(block.graphs, arcWord(graph, arc) + 1u + part, value);
}

/** An arc's number in the contracted graph, or `NOT_KEPT`. */
fn renamed(arc: u32) -> u32 {
  let name = wordAt(block.names, arc / 2u);
  return select(2u * name + arc % 2u, NOT_KEPT, name == NOT_KEPT);
}

fn returnsEmpty(arc: u32) -> bool {
  let successor = successorOf(arc);
  return (successor / 2u == arc / 2u) && (loadOf(successor, SPATIAL) | loadOf(successor, TEMPORAL)) == 0u;
}

/** Keeps the places that can change a winding, and numbers them. Item: a place. */
fn prune(work: Work) {
  for (var first = work.first; first < work.end; first += TEAM) {
    countStep();
    let place = first + lane;
    let matters = place < work.end && !returnsEmpty(2u * place) && !returnsEmpty(2u * place + 1u);
    let sum = sumOverLanes(u32(matters));
    if place < work.end {
      setWord(block.names, place, select(NOT_KEPT, rewiring.handedOn + sum.before, matters));
    }
    rewiring.handedOn += sum.all;
  }
}

/** Draws a round's colours and coins: 128 of the one with an even item, and of the other with an odd one. */
fn drawChoices(item: u32) {
  let words = threefry(rewiring.key, vec4u(item / 2u, FOR_COLOURS + item % 2u, rewiring.level, rewiring.round));
  for (var word = 0u; word < 4u; word++) {
    setWord(block.choices, 4u * item + word, words[word]);
  }
}

fn choiceOf(index: u32, isCoin: bool) -> bool {
  return hasBit(wordAt(block.choices, 8u * (index >> 7u) + 4u * u32(isCoin) + ((index >> 5u) & 3u)), index);
}

/** Item: two arcs, and so a place. */
fn plantArcs(work: Work) {
  for (var place = work.first + lane; place < work.end; place += TEAM) {
    countStep();
    let name = nameOfPlace(place);
    setWord(block.names, place, name);
    let flag = select(0u, LATE, name == NOT_KEPT);
    plant((2u * place) | flag, ARC_LOADS);
    plant((2u * place + 1u) | flag, ARC_LOADS);
    // The first places also draw the choices of all.
    if redraws() & (place < divideUp(rewiring.arcs, 128u)) {
      for (var item = 2u * place; item < 2u * place + 2u; item++) {
        drawChoices(item);
      }
    }
  }
}

/** Item: an arc. */
fn uniteFrozen(work: Work) {
  for (var arc = work.first + lane; arc < work.end; arc += TEAM) {
    countStep();
    if renamed(arc) == NOT_KEPT {
      unite(arc, successorOf(arc));
    }
  }
}

/** Item: an arc. */
fn gatherLoads(work: Work) {
  for (var arc = work.first + lane; arc < work.end; arc += TEAM) {
    countStep();
    let root = rootOf(arc) & ~LATE;
    for (var part = 0u; part < ARC_LOADS; part++) {
      addToTotal(ARC_LOADS * root + part, loadOf(arc, part));
    }
    let name = renamed(arc);
    if name != NOT_KEPT {
      setSuccessor(1u - rewiring.graph, name, renamed(rootOf(successorOf(arc))));
    }
  }
}

fn fixLoop(root: u32) {
  let first = ARC_LOADS * root;
  var integral = vec4f();
  if HAS_PROBES {
    integral = vec4f(fourCells(block.totals, first + INTEGRALS)) * integralUnit(countMergedStates());
  }
  addFixedLoop(cellAt(block.totals, first + SPATIAL), bitcast<i32>(cellAt(block.totals, first + TEMPORAL)), integral);
  if REWIRES_MOMENTS {
    let size = cellAt(block.totals, first + SPINS);
    if size > 0u {
      addToNode(rewiring.firstNode + shiftOfParts() + loadOf(root, PART), size, rewiring.weight);
    }
  }
}

/** The kept arcs are united meanwhile, which touches no set of a fixed loop. Item: an arc. */
fn handOnLoads(work: Work) {
  for (var arc = work.first + lane; arc < work.end; arc += TEAM) {
    countStep();
    let name = renamed(arc);
    if name != NOT_KEPT {
      for (var part = 0u; part < ARC_LOADS; part++) {
        setLoad(1u - rewiring.graph, name, part, cellAt(block.totals, ARC_LOADS * arc + part));
      }
      if REWIRES_MOMENTS {
        setLoad(1u - rewiring.graph, name, PART, shiftOfParts() + loadOf(arc, PART));
      }
      if redraws() {
        unite(arc, successorOf(arc));
      }
    } else if parentOf(arc) == (arc | LATE) {
      fixLoop(arc);
    }
  }
}

/** A place that two arcs of one colour enter is switched by a fair coin. Item: a place. */
fn redraw(work: Work) {
  for (var place = work.first + lane; place < work.end; place += TEAM) {
    countStep();
    let arc = 2u * place;
    if choiceOf(place, true) && choiceOf(rootOf(arc) & ~LATE, false) == choiceOf(rootOf(arc + 1u) & ~LATE, false) {
      let successors = vec2u(successorOf(arc), successorOf(arc + 1u));
      setSuccessor(rewiring.graph, arc, successors.y);
      setSuccessor(rewiring.graph, arc + 1u, successors.x);
    }
  }
}
