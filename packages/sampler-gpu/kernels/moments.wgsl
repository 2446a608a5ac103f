// The moments of M_x: Σ_loops s², and 3 (Σ s²)² − 2 Σ s⁴ in two parts. A loop passes τ = 0 at s spins 1/2.

fn measuresMoments() -> bool {
  return HAS_EXTRAS && countSums() > SECOND_MOMENT;
}

/** The lowest 32 bits of a square, and all its others. The value has at most 44 bits. */
fn partsOfSquare(value: Wide) -> array<Wide, 2> {
  let low = squareWide(value.x);
  return array(Wide(low.x, 0u), addWide(Wide(low.y, 0u), multiplyWide(addWide(value, Wide(value.x, 0u)), value.y)));
}

/** Adds the square of a value, times a signed factor, to a column of a fourth moment and to its upper part. */
fn addToFourth(column: u32, value: Wide, factor: i32) {
  let parts = partsOfSquare(value);
  addToSum(column, negateIf(multiplyWide(parts[0], u32(abs(factor))), factor < 0));
  addToSum(column + 1u, negateIf(multiplyWide(parts[1], u32(abs(factor))), factor < 0));
}

fn addLoopSize(size: u32) {
  addToSum(SECOND_MOMENT, squareWide(size));
  addToFourth(FOURTH_MOMENT, squareWide(size), -2);
}

/** For lane 0, once it has gathered the sums of all loops. */
fn completeMoments() {
  addToFourth(FOURTH_MOMENT, sums[SECOND_MOMENT], 3);
}

// Rewired, each reconnection needs its own Σ s². They are the leaves of a tree, which has a node for each part of each
// level's graph, and a loop adds to the node in which it is fixed. The nodes of one depth lie together. If there are P
// of them, round r of part p leads to part r P + p of the next depth.

/** Item: a node. */
fn clearNodes(work: Work) {
  for (var node = work.first + lane; node < min(work.end, block.nodeCount); node += TEAM) {
    countStep();
    setCell(block.nodes, 2u * node, 0u);
    setCell(block.nodes, 2u * node + 1u, 0u);
  }
}

/** Fixes a loop that has spins at τ = 0, and that belongs to `weight` of the reconnections. */
fn addToNode(node: u32, size: u32, weight: u32) {
  let square = squareWide(size);
  let upper = square.y + u32(addToCell(block.nodes, 2u * node, square.x) > ~square.x);
  if upper != 0u {
    addToCell(block.nodes, 2u * node + 1u, upper);
  }
  addToFourth(REWIRED_FOURTH, square, -2 * i32(weight));
}

/** Item: a reconnection. */
fn sumLeaves(work: Work) {
  for (var leaf = work.first + lane; leaf < work.end; leaf += TEAM) {
    var second = Wide();
    var first = 0u;
    var parts = 1u;
    for (var depth = 0u; depth <= block.levels; depth++) {
      countStep();
      let node = first + leaf % parts;
      second = addWide(second, Wide(cellAt(block.nodes, 2u * node), cellAt(block.nodes, 2u * node + 1u)));
      first += parts;
      parts *= tables[block.rounds + min(depth, block.levels - 1u)];
    }
    addToSum(REWIRED_SECOND, second);
    addToFourth(REWIRED_FOURTH, second, 3);
  }
}
