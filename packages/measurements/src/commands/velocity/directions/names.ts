/** What a Cartesian unit vector is called: x, y, z, or its entries. */
export function nameOf(direction: readonly number[]): string {
  const axis = direction.findIndex((entry) => Math.abs(entry) > 1 - 1e-6);
  return 'xyz'[axis] ?? `(${direction.map((entry) => Number(entry.toFixed(3))).join(', ')})`;
}
