import type { ChainTables } from '@magnon/engine';

/**
 * The loops of an operator string. An operator joins the two paths that reach it from below, and starts a new
 * segment above it. Segments 0…2N−1 are the ends of the string: site s at its front is s, and at its origin N + s.
 * Operator k starts segment 2N + k. A loop is named by its smallest segment, so one that touches an end is named by one.
 */
export interface Loops {
  readonly ofEnd: Uint32Array;
  /** For each operator, the loop that turns below it and the loop that turns above it. */
  readonly below: Uint32Array;
  readonly above: Uint32Array;
  /** 1 if the operator is the top of the loop below it: the paths it joins were already the two ends of one. */
  readonly closes: Uint8Array;
}

/** Finds the loops by union-find. With no valence bonds, the front of the string closes onto its origin. */
export function findLoops(
  { sites, bonds }: ChainTables,
  operators: Uint32Array,
  partners: Uint32Array,
): Loops {
  const parent = new Uint32Array(2 * sites + operators.length).map((_, segment) => segment);
  const find = (segment: number): number => {
    while (parent[segment] !== segment) segment = parent[segment] = parent[parent[segment]];
    return segment;
  };
  const join = (left: number, right: number): void => {
    const [one, other] = [find(left), find(right)];
    parent[Math.max(one, other)] = Math.min(one, other);
  };

  const latest = parent.slice(sites, 2 * sites);
  const below = new Uint32Array(operators.length);
  const closes = new Uint8Array(operators.length);
  operators.forEach((bond, index) => {
    const first = bonds.sites[2 * bond];
    const second = bonds.sites[2 * bond + 1];
    below[index] = latest[first];
    closes[index] = Number(find(latest[first]) === find(latest[second]));
    join(latest[first], latest[second]);
    latest[first] = latest[second] = 2 * sites + index;
  });

  latest.forEach((segment, site) => join(site, segment));
  if (partners.length > 0) partners.forEach((partner, end) => join(end, partner));
  else latest.forEach((_, site) => join(site, sites + site));

  const loopOf = parent.map((_, segment) => find(segment));
  return {
    ofEnd: loopOf.subarray(0, 2 * sites),
    below: below.map(find),
    above: loopOf.subarray(2 * sites),
    closes,
  };
}
