/** Four lanes of xoshiro128++ (Blackman and Vigna). */
struct Generator {
  s0: vec4u,
  s1: vec4u,
  s2: vec4u,
  s3: vec4u,
}

fn rotateLeft(value: vec4u, bits: u32) -> vec4u {
  return (value << vec4u(bits)) | (value >> vec4u(32u - bits));
}

fn outputOf(state: Generator) -> vec4u {
  return rotateLeft(state.s0 + state.s3, 7u) + state.s0;
}

fn advanced(state: Generator) -> Generator {
  let s2 = state.s2 ^ state.s0;
  let s3 = state.s3 ^ state.s1;
  return Generator(state.s0 ^ s3, state.s1 ^ s2, s2 ^ (state.s1 << vec4u(9u)), rotateLeft(s3, 11u));
}

fn nextBlock() -> vec4u {
  let drawn = outputOf(chain.random);
  chain.random = advanced(chain.random);
  return drawn;
}

fn nextMeasurementBlock() -> vec4u {
  let drawn = outputOf(chain.measurementRandom);
  chain.measurementRandom = advanced(chain.measurementRandom);
  return drawn;
}

/** An integer below `bound`. */
fn below(word: u32, bound: u32) -> u32 {
  return highProduct(word, bound);
}
