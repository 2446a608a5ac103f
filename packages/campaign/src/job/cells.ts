import { combineDigests, digestSnapshot, type Checkpoint, type Run, type RunSpec } from '@magnon/engine';

/** The chains of one group, from `first` up to `end`, and the most advanced checkpoint that holds them. */
export interface Cell {
  readonly first: number;
  readonly end: number;
  readonly source?: Checkpoint;
}

/** Neighbouring chains that are equally far, and so can go on as one run. */
export interface Part {
  readonly run: Run;
  /** Absent if the chains have not begun. */
  readonly state?: Checkpoint;
}

const ageOf = ({ source }: Cell): number => (source ? source.record.thermalized + source.record.sweeps : 0);

const groupEnd = (chain: number, groupSize: number): number =>
  (Math.floor(chain / groupSize) + 1) * groupSize;

/**
 * Covers each chain of a run exactly once, however the checkpoints overlap. A chain's state after so many sweeps is
 * the same whoever computed it, so the most advanced one holds all that the others do. A group that was incomplete
 * when more chains were added stays in two cells.
 */
export function cellsOf({ chains, groupSize = 1 }: RunSpec, checkpoints: readonly Checkpoint[]): Cell[] {
  const best = new Map<number, Cell>();
  for (const source of checkpoints) {
    const { firstChain = 0, chains: count } = source.record.spec;
    for (let first = firstChain, end; first < firstChain + count; first = end) {
      end = Math.min(groupEnd(first, groupSize), firstChain + count);
      const cell = { first, end, source };
      if (ageOf(cell) > ageOf(best.get(first) ?? { first, end })) best.set(first, cell);
    }
  }
  const cells: Cell[] = [];
  for (let first = 0; first < chains; first = cells[cells.length - 1].end) {
    let end = first + 1;
    while (end < Math.min(chains, groupEnd(first, groupSize)) && !best.has(end)) end++;
    cells.push(best.get(first) ?? { first, end });
  }
  return cells;
}

/** Joins neighbouring cells. Under a time budget a part gets the share of the time that it has of the chains. */
export function partsOf(run: Run, cells: readonly Cell[]): Part[] {
  const { groupSize = 1 } = run.spec;
  const stretches = splitWhere(
    cells,
    (left, right) =>
      right.first % groupSize !== 0 ||
      ageOf(left) !== ageOf(right) ||
      left.source?.record.binSweeps !== right.source?.record.binSweeps,
  );
  return stretches.map((stretch) => {
    const spec = { ...run.spec, firstChain: stretch[0].first, chains: countChains(stretch) };
    const goal =
      'sweeps' in run.goal ? run.goal : { seconds: (run.goal.seconds * spec.chains) / run.spec.chains };
    const pieces = splitWhere(stretch, (left, right) => left.source !== right.source).flatMap(cutOut);
    return { run: { ...run, spec, goal }, state: pieces.length > 0 ? join(spec, pieces) : undefined };
  });
}

const countChains = (cells: readonly Cell[]): number => cells[cells.length - 1].end - cells[0].first;

function splitWhere(cells: readonly Cell[], isCut: (left: Cell, right: Cell) => boolean): Cell[][] {
  const stretches: Cell[][] = [];
  cells.forEach((cell, index) => {
    if (index === 0 || isCut(cells[index - 1], cell)) stretches.push([]);
    stretches[stretches.length - 1].push(cell);
  });
  return stretches;
}

/** What their common source holds of these cells. */
function cutOut(cells: readonly Cell[]): Checkpoint[] {
  const [{ first, source }] = cells;
  if (!source) return [];
  const { record } = source;
  const { firstChain = 0, chains, groupSize = 1 } = record.spec;
  const count = countChains(cells);
  if (count === chains) return [source];
  const group = Math.floor(first / groupSize) - Math.floor(firstChain / groupSize);
  const snapshot = source.snapshot.slice(first - firstChain, first - firstChain + count);
  const bins = record.bins.slice(group, group + cells.length);
  const seconds = (record.seconds * count) / chains;
  return [{ record: { ...record, bins, seconds, digest: digestSnapshot(snapshot) }, snapshot }];
}

const join = (spec: RunSpec, pieces: readonly Checkpoint[]): Checkpoint => ({
  record: {
    ...pieces[0].record,
    spec,
    bins: pieces.flatMap(({ record }) => record.bins),
    seconds: pieces.reduce((sum, { record }) => sum + record.seconds, 0),
    digest: combineDigests(pieces.map(({ record }) => record.digest)),
  },
  snapshot: pieces.flatMap(({ snapshot }) => snapshot),
});
