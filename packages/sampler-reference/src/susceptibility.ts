import type { ChainTables, Probe } from '@magnon/engine';
import { directionOf, loopOf, type Loops } from './loops.js';

const LANES = [0, 1, 2, 3];

/** What a strand on a site adds to its loop's share of S^z_q, in one of a probe's lanes. */
export const shareOf = (
  { gauge }: ChainTables,
  probe: Probe,
  strand: number,
  site: number,
  lane: number,
): number => directionOf(strand) * gauge[site] * probe.amplitudes[4 * site + lane];

/**
 * χ(q)/β per site, for the probe's two waves.
 *
 * A string of n operators has n + 1 states, and a_p is a loop's share of S^z_q in state p. The times of the
 * operators are uniform, and averaging |∫dτ a(τ)|²/β² over them gives (|Σ_p a_p|² + Σ_p |a_p|²)/((n + 1)(n + 2)).
 * The trace is cyclic, so the front state can stand for each state in the second sum.
 */
export function measureSusceptibility(
  tables: ChainTables,
  probe: Probe,
  operators: Uint32Array,
  loops: Loops,
): number[] {
  const { sites, bonds } = tables;
  const states = operators.length + 1;
  const squares = LANES.map((lane) => {
    const integral = new Float64Array(2 * sites + operators.length);
    const since = new Uint32Array(sites);
    const addStretch = (strand: number, site: number, until: number) => {
      integral[loopOf(strand)] += shareOf(tables, probe, strand, site, lane) * (until - since[site]);
      since[site] = until;
    };
    operators.forEach((bond, index) => {
      addStretch(loops.below[2 * index], bonds.sites[2 * bond], index + 1);
      addStretch(loops.below[2 * index + 1], bonds.sites[2 * bond + 1], index + 1);
    });
    for (let site = 0; site < sites; site++) addStretch(loops.atEnd[site], site, states);
    return sumOfSquares(integral);
  });
  return susceptibilityFrom(tables, squares, states, probe, loops);
}

/** The formula above, from Σ_loops |Σ_p a_p|² in each of the probe's four lanes. */
export function susceptibilityFrom(
  tables: ChainTables,
  squares: readonly number[],
  states: number,
  probe: Probe,
  { atEnd }: Loops,
): number[] {
  const lanes = LANES.map((lane) => {
    const atFront = new Float64Array(atEnd.length);
    for (let site = 0; site < tables.sites; site++)
      atFront[loopOf(atEnd[site])] += shareOf(tables, probe, atEnd[site], site, lane);
    return (squares[lane] + states * sumOfSquares(atFront)) / (states * (states + 1));
  });
  return [lanes[0] + lanes[1], lanes[2] + lanes[3]];
}

const sumOfSquares = (values: Float64Array): number => values.reduce((sum, value) => sum + value * value, 0);
