// Σ_loops of w_x², w_y², w_τ² and the squared staggered magnetization.

/** w_x² and w_y², from w_x + 2¹⁶ w_y. */
fn spatialSquares(both: u32) -> vec2u {
  let alongX = bitcast<i32>(both << 16u) >> 16u;
  let alongY = (bitcast<i32>(both) - alongX) >> 16u;
  return vec2u(vec2i(alongX * alongX, alongY * alongY));
}

/** The limit on β keeps these sums far below 2³². */
fn addSpatialWinding(both: u32) {
  let squares = spatialSquares(both);
  sums[WINDING_X].x += squares.x;
  sums[WINDING_X + 1u].x += squares.y;
}

fn addWindings(load: Load) {
  addSpatialWinding(load.spatial);
  addToSum(WINDING_TAU, squareWide(u32(abs(load.temporal))));
  addToSum(STAGGERED, squareWide(u32(abs(load.staggered))));
}
