const HALVINGS = 40;

/** Where `isBefore` turns false on the way from `low` to `high`, to 10⁻¹² of their distance. */
export function bisect(isBefore: (x: number) => boolean, low: number, high: number): number {
  for (let step = 0; step < HALVINGS; step++) {
    const middle = (low + high) / 2;
    if (isBefore(middle)) low = middle;
    else high = middle;
  }
  return high;
}
