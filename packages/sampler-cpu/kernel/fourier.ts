import { fourierRoots, fourierStages, pointCount, stageCount } from './layout';
import { wordAt } from './memory';

// The stages of `fourierTransform` in the engine package, on vectors of two complex numbers. A root c + is is stored as
// the vectors (c, c, c, c) and (−s, s, −s, s).

const ROOT_SHIFT = 5;

export function swapParts(pairs: v128): v128 {
  return f32x4.shuffle(pairs, pairs, 1, 0, 3, 2);
}

export function timesMinusI(pairs: v128): v128 {
  return f32x4.mul(swapParts(pairs), f32x4(1, -1, 1, -1));
}

function rotated(source: usize, root: usize): v128 {
  const pairs = v128.load(source);
  return f32x4.add(f32x4.mul(pairs, v128.load(root)), f32x4.mul(swapParts(pairs), v128.load(root, 16)));
}

/** Transforms a grid with the help of a second one, and gives the one that holds the result. */
export function transform(grid: usize, spare: usize): usize {
  let roots = fourierRoots;
  for (let stage: u32 = 0; stage < stageCount; stage++) {
    const radix = wordAt(fourierStages, 3 * stage);
    const length = wordAt(fourierStages, 3 * stage + 1);
    const stride = wordAt(fourierStages, 3 * stage + 2) << 4;
    if (radix == 4) joinFours(grid, spare, roots, length, stride);
    else joinAny(grid, spare, roots, length, stride, radix);
    roots += length << ROOT_SHIFT;
    const written = spare;
    spare = grid;
    grid = written;
  }
  return grid;
}

/** Strides are in bytes here. */
export function joinAny(from: usize, to: usize, roots: usize, length: u32, stride: u32, radix: u32): void {
  const rootBytes = length << ROOT_SHIFT;
  const block = length * stride;
  for (const end = from + (pointCount << 4); from < end; from += block) {
    let first = from;
    for (let step: u32 = 0; step < rootBytes; step += 1 << ROOT_SHIFT) {
      for (let source = first; source < first + stride; source += 16, to += 16) {
        let sum = v128.load(source);
        for (let part: u32 = 1, root = step; part < radix; part++) {
          sum = f32x4.add(sum, inline.always(rotated(source + part * stride, roots + root)));
          root = min(root + step, root + step - rootBytes);
        }
        v128.store(to, sum);
      }
      first += radix * stride;
      if (first == from + block) first = from;
    }
  }
}

/** Four outputs share their inputs, and differ only by powers of −i. */
export function joinFours(from: usize, to: usize, roots: usize, length: u32, stride: u32): void {
  const quarter = (length >> 2) * stride;
  for (const end = from + (pointCount << 4); from < end; to += 3 * quarter) {
    for (let root: u32 = 0; root < length << (ROOT_SHIFT - 2); root += 1 << ROOT_SHIFT, from += 3 * stride) {
      for (const last = from + stride; from < last; from += 16, to += 16) {
        const a = v128.load(from);
        const b = inline.always(rotated(from + stride, roots + root));
        const c = inline.always(rotated(from + 2 * stride, roots + 2 * root));
        const d = inline.always(rotated(from + 3 * stride, roots + 3 * root));
        const turned = inline.always(timesMinusI(f32x4.sub(b, d)));
        v128.store(to, f32x4.add(f32x4.add(a, c), f32x4.add(b, d)));
        v128.store(to + quarter, f32x4.add(f32x4.sub(a, c), turned));
        v128.store(to + 2 * quarter, f32x4.sub(f32x4.add(a, c), f32x4.add(b, d)));
        v128.store(to + 3 * quarter, f32x4.sub(f32x4.sub(a, c), turned));
      }
    }
  }
}
