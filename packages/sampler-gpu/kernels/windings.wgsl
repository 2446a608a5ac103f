/** Σ_loops of w_x², w_y², w_τ² and (sites at τ = 0)², and those of the loop being walked. */
struct Windings {
  spatialSquares: vec2u,
  temporalSquares: Wide,
  sizeSquares: Wide,
  /** w_x + 2¹⁶ w_y. */
  spatial: u32,
  temporal: i32,
  size: u32,
}

fn addSpatialWinding(both: u32) {
  let alongX = bitcast<i32>(both << 16u) >> 16u;
  let alongY = (bitcast<i32>(both) - alongX) >> 16u;
  chain.windings.spatialSquares += vec2u(vec2i(alongX * alongX, alongY * alongY));
}

/** The loop leaves the path at `end` and crosses τ = 0: upwards from the front, downwards from the origin. */
fn addPathToWindings(end: u32, spatial: u32) {
  chain.windings.spatial += spatial;
  chain.windings.temporal += select(-1, 1, end < block.sites);
  chain.windings.size++;
}

fn finishLoopWindings() {
  let sums = chain.windings;
  addSpatialWinding(sums.spatial);
  chain.windings.temporalSquares = addWide(sums.temporalSquares, squareWide(u32(abs(sums.temporal))));
  chain.windings.sizeSquares = addWide(sums.sizeSquares, squareWide(sums.size));
  chain.windings.spatial = 0u;
  chain.windings.temporal = 0;
  chain.windings.size = 0u;
}
