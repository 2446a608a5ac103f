// χ(q)/β per site is Σ_loops (|Σ_p a_p|² + (n + 1) |a_front|²)/((n + 1)(n + 2)), where a_p is a loop's share of S^z_q
// in state p of the string. The integral Σ_p a_p adds up along a path, so each end carries that of its path.

/** A small loop adds very little, so the sums have this many bits more than a bin's fixed point. */
const GUARD_BITS = 12u;

/** The two waves' sums over finished loops, and the integral and front share of the loop being walked. */
struct Susceptibility {
  integral: vec4f,
  atFront: vec4i,
  alongX: Wide,
  alongY: Wide,
}

fn measuresSusceptibility() -> bool {
  return KIND == THERMAL && HAS_PROBES && control.bin != NO_BIN;
}

fn integralAt(end: u32) -> vec4f {
  return bitcast<vec4f>(quads[at(block.shares, end)]);
}

fn setIntegral(ends: vec2u, integral: vec4f) {
  quads[at(block.shares, ends.x)] = bitcast<vec4u>(integral);
  quads[at(block.shares, ends.y)] = bitcast<vec4u>(integral);
}

fn countStates() -> f32 {
  return f32(chain.order + 1u);
}

fn addLoop(squares: vec4f) {
  let term = (squares.xz + squares.yw) * (f32(1u << GUARD_BITS) / (countStates() * (countStates() + 1.0)));
  chain.susceptibility.alongX = addWide(chain.susceptibility.alongX, toFixed(term.x));
  chain.susceptibility.alongY = addWide(chain.susceptibility.alongY, toFixed(term.y));
}

/** The stretches below an operator end at `time`, and those above it start there. */
fn joinIntegrals(sites: vec2u, mates: vec2u, time: u32) {
  let closes = mates.x == sites.y;
  let turn = inRealUnits(amplitudeOf(0u, sites.x) + amplitudeOf(0u, sites.y)) * f32(time);
  let joined = integralAt(sites.x) + turn + select(integralAt(sites.y), vec4f(), closes);
  setIntegral(mates, joined);
  setIntegral(sites, -turn);
  addLoop(select(vec4f(), joined * joined, closes));
}

fn addPathToSusceptibility(end: u32) {
  let amplitude = amplitudeOf(0u, select(end - block.sites, end, end < block.sites));
  chain.susceptibility.integral += integralAt(end) + inRealUnits(amplitude) * countStates();
  chain.susceptibility.atFront += amplitude;
}

fn finishLoopSusceptibility() {
  let integral = chain.susceptibility.integral;
  let atFront = inRealUnits(chain.susceptibility.atFront);
  addLoop(integral * integral + countStates() * atFront * atFront);
  chain.susceptibility.integral = vec4f();
  chain.susceptibility.atFront = vec4i();
}

fn withoutGuardBits(sum: Wide) -> Wide {
  let rounded = addWide(sum, Wide(1u << (GUARD_BITS - 1u), 0u));
  return Wide((rounded.x >> GUARD_BITS) | (rounded.y << (32u - GUARD_BITS)), rounded.y >> GUARD_BITS);
}
