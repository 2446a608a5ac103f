/** Even sizes, about 4/3 apart. */
const LADDER = [4, 6, 8, 10, 12, 16, 20, 24, 32, 48, 64, 96, 128, 192, 256, 384, 512];
const MOST_SIZES = 7;

/**
 * Sizes for an extrapolation, from `smallest` for as long as they are `affordable`. At most seven are kept, evenly
 * spread in ln L. Empty if not even the smallest is affordable.
 */
export function sizeLadder(smallest: number, affordable: (size: number) => boolean): number[] {
  const ladder = [smallest, ...LADDER.filter((size) => size > smallest)];
  const end = ladder.findIndex((size) => !affordable(size));
  const sizes = end < 0 ? ladder : ladder.slice(0, end);
  while (sizes.length > MOST_SIZES) {
    const gaps = sizes.slice(2).map((next, index) => next / sizes[index]);
    sizes.splice(1 + gaps.lastIndexOf(Math.min(...gaps)), 1);
  }
  return sizes;
}
