// One Markov chain, which takes exactly the decisions of the reference engine's.
//
// The host cuts a sweep into dispatches by giving each pass a range of items. All chains get the same ranges, from
// upper bounds, and a chain with fewer items does nothing for the rest. They therefore stay in step, and the host
// knows how far they are without asking.

fn sweep() {
  drawCoins(control.passes.coins);
  colourEnds(control.passes.colours);
  if KIND != THERMAL {
    updateValenceBonds(control.passes.valence);
  }
  updateDiagonal(control.passes.diagonal);
  startPaths(control.passes.paths);
  link(control.passes.link);
  closeBoundary(control.passes.boundary);
}

/** The thermal estimators have been summed along the paths already. */
fn measure() {
  addToBins(control.passes.bins);
  if KIND == THERMAL || !HAS_PROBES {
    return;
  }
  if KIND == EXPONENTIAL {
    clearCounts(control.passes.counts);
    drawTimes(control.passes.times);
  }
  measureCorrelations(control.passes.correlations);
}

/**
 * Some drivers end all loops, with no error, once an invocation has made a certain number of turns: llvmpipe after
 * 65535. This last loop then fails to count down. Its start comes from the host, so that no compiler can remove it.
 */
fn checkLoopsStillRun() {
  var countdown = control.canary;
  while countdown > 1u {
    countdown /= 2u;
  }
  if countdown != 1u {
    reportFault(LOOPS_CUT_SHORT);
  }
}

@compute @workgroup_size(BLOCK_WIDTH)
fn main(@builtin(workgroup_id) workgroup: vec3u, @builtin(local_invocation_index) invocation: u32) {
  block = blocks[workgroup.x];
  lane = invocation;
  if lane >= block.width {
    return;
  }
  chain = chains[workgroup.x * BLOCK_WIDTH + lane].chain;
  for (var done = 0u; done < control.sweeps; done++) {
    sweep();
    measure();
  }
  chains[workgroup.x * BLOCK_WIDTH + lane].chain = chain;
  checkLoopsStillRun();
}
