import { closest, distance } from 'fastest-levenshtein';

/** `gpu-memory`, `gpu_memory` and `GpuMemory` are one name. */
export const plainName = (name: string): string => name.toLowerCase().replace(/[-_\s]/g, '');

/** The one of `names` that the user means, in any letter case. */
export const findName = (given: string, names: readonly string[]): string | undefined =>
  names.find((name) => plainName(name) === plainName(given));

/** A sentence that offers the nearest name, or all of them if none is near. */
export function suggestName(given: string, names: readonly string[]): string {
  const plain = plainName(given);
  const nearest = closest(plain, names.map(plainName));
  const isNear = distance(plain, nearest) <= Math.max(1, Math.ceil(plain.length / 3));
  return isNear ? `Did you mean "${findName(nearest, names)}"?` : `Choose from ${names.join(', ')}.`;
}
