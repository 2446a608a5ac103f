import { countReconnections, type ChainState, type ChainTables, type PlaceTable } from '@magnon/engine';
import { cutEverywhere, SIZE, WINDINGS, type Fixed } from './arcs.js';
import { concatenate, contract, placesOf, prune, redraw } from './graph.js';
import { keyedStream, Purpose } from './keyed.js';
import type { Loops } from './loops.js';
import { momentsOf, type SizeSums } from './moments.js';
import { drawPlaces } from './places.js';
import { below } from './random.js';
import { susceptibilityFrom } from './susceptibility.js';

/** The words of `Purpose.counts` from this one on are the levels' offsets. */
const FIRST_OFFSET = 2;

/**
 * The rewiring estimator: Σ_loops w² and the moments summed over many reconnections of the loops, and χ(q)/β averaged
 * over them. docs/methods/rewiring.md shows why it is unbiased.
 *
 * A level of R rounds redraws its places between one round and the next. Each round hands every R-th place on to the
 * next level, with the others frozen as they then are. That level is therefore R small graphs, and no larger in all.
 */
export function measureRewired(
  tables: ChainTables,
  table: PlaceTable,
  { operators, partners }: Pick<ChainState, 'operators' | 'partners'>,
  loops: Loops,
  key: readonly number[],
) {
  const string = drawPlaces(tables, table, operators, key);
  let fixed: Fixed = { squares: new Float64Array(SIZE), sizes: [[0n, 0n, 0n]] };
  let graph = contract(cutEverywhere(tables, string, partners, fixed), string.places, fixed);

  table.rounds.forEach((rounds, level) => {
    const pruned = prune(graph, fixed);
    // The loops that are fixed by now belong to every round.
    const squares = fixed.squares.map((sum) => sum * rounds);
    const sizes = Array.from({ length: rounds }, () => fixed.sizes.map((sums): SizeSums => [...sums]));
    const offset = below(keyedStream(key, Purpose.counts)(FIRST_OFFSET + level), rounds);
    const handedOn = level + 1 < table.rounds.length ? placesOf(pruned) : [];
    const graphs = [];
    for (let round = 0; round < rounds; round++) {
      const kept = handedOn.filter((place) => place % rounds === (round + offset) % rounds);
      graphs.push(contract(pruned, kept, { squares, sizes: sizes[round] }));
      const [colours, coins] = [Purpose.colours, Purpose.coins].map((use) =>
        keyedStream(key, use, level, round),
      );
      redraw(pruned, kept, colours, coins);
    }
    graph = concatenate(graphs, fixed.sizes.length);
    fixed = { squares, sizes: sizes.flat() };
  });

  const { squares, sizes } = fixed;
  const integrals = [...squares.subarray(WINDINGS)].map((sum) => sum / countReconnections(table));
  const [rewiredX, rewiredY, rewiredTau] = squares;
  const [rewiredWaveX, rewiredWaveY] = tables.probes.flatMap((probe) =>
    susceptibilityFrom(tables, integrals, string.bonds.length + 1, probe, loops),
  );
  const [rewiredSecond, rewiredFourth, rewiredFourthUpper] = momentsOf(sizes);
  const moments = { rewiredSecond, rewiredFourth, rewiredFourthUpper };
  return { rewiredX, rewiredY, rewiredTau, rewiredWaveX, rewiredWaveY, ...moments };
}
