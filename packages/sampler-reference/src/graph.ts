import { emptyGraph, fixLoop, LOAD, WINDINGS, type Fixed, type Graph } from './arcs.js';
import { bitOf, type Stream } from './keyed.js';

export const placesOf = ({ next }: Graph): number[] =>
  Array.from({ length: next.length / 2 }, (_, place) => place);

const arcsInto = (places: readonly number[]): Uint32Array =>
  new Uint32Array(2 * places.length).map((_, at) => 2 * places[at >>> 1] + (at & 1));

/**
 * The graph of the `kept` places, with all others frozen as they are. The loops that meet no kept place are then
 * fixed.
 */
export function contract({ next, loads, parts }: Graph, kept: readonly number[], fixed: Fixed): Graph {
  const contracted = emptyGraph(kept.length);
  contracted.parts.set(kept.map((place) => parts[place]));
  const renamed = new Int32Array(next.length).fill(-1);
  const passed = new Uint8Array(next.length);
  const load = new Float64Array(LOAD);
  /** Sums the loads after `start`, up to the next kept arc or once around, and gives the arc where that ends. */
  const follow = (start: number): number => {
    let arc = start;
    load.fill(0);
    do {
      arc = next[arc];
      passed[arc] = 1;
      for (let at = 0; at < LOAD; at++) load[at] += loads[arc * LOAD + at];
    } while (renamed[arc] < 0 && arc !== start);
    return arc;
  };

  const keptArcs = arcsInto(kept);
  keptArcs.forEach((arc, name) => (renamed[arc] = name));
  keptArcs.forEach((arc, name) => {
    contracted.next[name] = renamed[follow(arc)];
    contracted.loads.set(load, contracted.next[name] * LOAD);
  });
  for (let arc = 0; arc < next.length; arc++) {
    if (passed[arc]) continue;
    follow(arc);
    fixLoop(fixed, load, parts[arc >>> 1]);
  }
  return contracted;
}

/** Freezes the places that cannot change a winding, since an arc leaves them and returns with none. */
export function prune(graph: Graph, fixed: Fixed): Graph {
  const returnsEmpty = (arc: number, place: number) =>
    arc >>> 1 === place &&
    graph.loads.subarray(arc * LOAD, arc * LOAD + WINDINGS).every((winding) => !winding);
  const matters = (place: number) =>
    !returnsEmpty(graph.next[2 * place], place) && !returnsEmpty(graph.next[2 * place + 1], place);
  return contract(graph, placesOf(graph).filter(matters), fixed);
}

/**
 * One step of a chain whose weight is 2^loops: each loop gets a random colour, and a place that two arcs of one colour
 * enter is switched by a fair coin. A loop takes the colour drawn for its first arc, counting the kept places' first.
 */
export function redraw({ next }: Graph, kept: readonly number[], colours: Stream, coins: Stream): void {
  const colourOf = new Int8Array(next.length).fill(-1);
  for (const first of [...arcsInto(kept), ...next.keys()]) {
    for (let arc = first; colourOf[arc] < 0; arc = next[arc]) colourOf[arc] = bitOf(colours, first);
  }
  for (let arc = 0; arc < next.length; arc += 2) {
    if (colourOf[arc] === colourOf[arc + 1] && bitOf(coins, arc / 2)) next.subarray(arc, arc + 2).reverse();
  }
}

/** Several graphs, which have `count` parts each, as one. */
export function concatenate(graphs: readonly Graph[], count: number): Graph {
  const all = emptyGraph(graphs.reduce((arcs, { next }) => arcs + next.length, 0) / 2);
  let first = 0;
  for (const [index, { next, loads, parts }] of graphs.entries()) {
    next.forEach((successor, arc) => (all.next[first + arc] = first + successor));
    all.loads.set(loads, first * LOAD);
    all.parts.set(
      parts.map((part) => index * count + part),
      first / 2,
    );
    first += next.length;
  }
  return all;
}
