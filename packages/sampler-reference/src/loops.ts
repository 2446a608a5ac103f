import type { ChainTables } from '@magnon/engine';

/**
 * The loops of an operator string. A turn joins the two paths that reach it from below, and starts a new segment above
 * it. An exchange lets each of the two go on along the other site. Segments 0…2N−1 are the ends of the string: site s
 * at its front is s, and at its origin N + s. A turn that is operator k starts segment 2N + k.
 *
 * A loop is named by its smallest segment, so one that touches an end is named by one, and runs along the gauge there.
 * What passes a site at some time is a strand: twice the name of the loop, plus 1 if it runs down in time.
 */
export interface Loops {
  readonly atEnd: Uint32Array;
  /** For each operator, the strands just below it on its two sites, and that just above it on the first. */
  readonly below: Uint32Array;
  readonly above: Uint32Array;
  /** 1 if the operator is the top of the loop below it: the paths it joins were already the two ends of one. */
  readonly closes: Uint8Array;
}

export const loopOf = (strand: number): number => strand >>> 1;
/** +1 upwards, and −1 downwards. */
export const directionOf = (strand: number): number => 1 - 2 * (strand & 1);
const reverse = (strand: number): number => strand ^ 1;

/** Finds the loops by union-find, in which each segment stands twice, once for each direction. */
export function findLoops(
  { sites, gauge, bonds, trial }: ChainTables,
  operators: Uint32Array,
  partners: Uint32Array,
): Loops {
  const parent = new Uint32Array(2 * (2 * sites + operators.length)).map((_, strand) => strand);
  const find = (strand: number): number => {
    while (parent[strand] !== strand) strand = parent[strand] = parent[parent[strand]];
    return strand;
  };
  const join = (left: number, right: number): void => {
    const [one, other] = [find(left), find(right)];
    parent[Math.max(one, other)] = Math.min(one, other);
    parent[reverse(Math.max(one, other))] = reverse(Math.min(one, other));
  };

  const atEnd = new Uint32Array(2 * sites).map((_, end) => 2 * end + Number(gauge[end % sites] < 0));
  const latest = atEnd.slice(sites);
  const below = new Uint32Array(2 * operators.length);
  const above = new Uint32Array(operators.length);
  const closes = new Uint8Array(operators.length);
  operators.forEach((bond, index) => {
    const first = bonds.sites[2 * bond];
    const second = bonds.sites[2 * bond + 1];
    const left = (below[2 * index] = latest[first]);
    const right = (below[2 * index + 1] = latest[second]);
    if (bond < bonds.firstExchange) {
      closes[index] = Number(find(left) === find(reverse(right)));
      join(left, reverse(right));
      latest[first] = 2 * (2 * sites + index);
      latest[second] = reverse(latest[first]);
    } else {
      latest[first] = right;
      latest[second] = left;
    }
    above[index] = latest[first];
  });

  latest.forEach((strand, site) => {
    join(atEnd[site], strand);
    if (partners.length === 0) join(atEnd[site], atEnd[sites + site]);
  });
  // A loop turns back at a valence bond, and goes straight on through a trace.
  partners.forEach((partner, end) => join(atEnd[end], trial ? reverse(atEnd[partner]) : atEnd[partner]));
  return { atEnd: atEnd.map(find), below: below.map(find), above: above.map(find), closes };
}
