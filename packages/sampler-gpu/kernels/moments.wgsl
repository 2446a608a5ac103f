// The moments of M_x: Σ_loops s², and 3 (Σ s²)² − 2 Σ s⁴ in two parts. A loop passes τ = 0 at s spins 1/2.

fn measuresMoments() -> bool {
  return HAS_EXTRAS && countSums() > SECOND_MOMENT;
}

/** The lowest 32 bits of a square, and all its others. The value has at most 44 bits. */
fn partsOfSquare(value: Wide) -> array<Wide, 2> {
  let low = squareWide(value.x);
  return array(Wide(low.x, 0u), addWide(Wide(low.y, 0u), multiplyWide(addWide(value, Wide(value.x, 0u)), value.y)));
}

fn addLoopSize(size: u32) {
  let parts = partsOfSquare(squareWide(size));
  addToSum(SECOND_MOMENT, squareWide(size));
  addToSum(FOURTH_MOMENT, negateIf(multiplyWide(parts[0], 2u), true));
  addToSum(FOURTH_MOMENT_UPPER, negateIf(multiplyWide(parts[1], 2u), true));
}

/** For lane 0, once it has gathered the sums of all loops. */
fn completeMoments() {
  let parts = partsOfSquare(sums[SECOND_MOMENT]);
  addToSum(FOURTH_MOMENT, multiplyWide(parts[0], 3u));
  addToSum(FOURTH_MOMENT_UPPER, multiplyWide(parts[1], 3u));
}
