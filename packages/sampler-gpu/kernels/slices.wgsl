// Where a projector's string is cut for measuring. `power` has a slice at each end of every step of the window, and
// `exponential` another between each two, at one random offset.

fn slicesPerStep() -> u32 {
  return select(2u, 1u, KIND == POWER);
}

fn lastSlice() -> u32 {
  return slicesPerStep() * block.window;
}

/** The operators between a slice and the one before it, or the front of the string. */
fn operatorsBefore(slice: u32) -> u32 {
  if KIND == POWER {
    return block.stepLength * select(1u, block.margin, slice == 0u);
  }
  return words[at(block.counts, slice)];
}

/** Item: a slice. */
fn clearCounts(range: Range) {
  for (var slice = range.first; slice < min(range.end, lastSlice() + 1u); slice++) {
    words[at(block.counts, slice)] = 0u;
  }
}

/** Gives each operator a uniform time, and counts those between each two slices. Item: four operators. */
fn drawTimes(range: Range) {
  if range.opens == 1u {
    chain.scan.offset = nextMeasurementBlock().x;
  }
  let steps = 2u * block.margin + block.window;
  for (var item = range.first; item < min(range.end, (chain.order + 3u) / 4u); item++) {
    var times = nextMeasurementBlock();
    for (var count = min(4u, chain.order - 4u * item); count > 0u; count--) {
      let nextCut = 2u * below(times.x, steps) + u32(times.x * steps >= chain.scan.offset) + 1u;
      let slice = max(nextCut, 2u * block.margin) - 2u * block.margin;
      if slice <= lastSlice() {
        words[at(block.counts, slice)]++;
      }
      times = times.yzwx;
    }
  }
}
