import { formatNumber } from '@magnon/definition';
import { InputError } from '@magnon/lattice';
import { followCrossing } from './follow.js';
import { changesOf, sidesOf, type Change, type Prober, type Side, type Start } from './probe.js';
import { nameOf, searchedWindow, valueAt, type Pair, type Scan } from './scan.js';

export const SCAN_POINTS = 9;
/** The pairs that scan the whole bracket, if need be. */
const SCANNING_PAIRS = 3;

/**
 * Scans the bracket with the smallest pairs, until one is ordered in a part of it and not in another. Without such a
 * change, it gives the error that says so. Several changes are refused.
 */
export async function findStart(
  scan: Scan,
  pairs: readonly Pair[],
  probe: Prober,
): Promise<Start | InputError> {
  const scanning = pairs.slice(0, SCANNING_PAIRS);
  let sides: Side[] = [];
  for (const pair of scanning) {
    const found = await probe(pair, searchedWindow(scan), SCAN_POINTS);
    sides = sidesOf(found, 'scaledStiffness');
    const changes = changesOf(sides);
    if (changes.length > 1) throw await severalCrossings(scan, pair, changes, probe);
    if (changes.length === 1) return { ...changes[0], observable: 'scaledStiffness' };
    const ofBinder = sidesOf(found, 'binderRatio');
    const [change] = changesOf(ofBinder);
    if (change) return { ...change, observable: 'binderRatio' };
    sides.push(...ofBinder);
  }
  return noCrossing(scan, Math.max(...scanning.flat()), sides);
}

async function severalCrossings(
  scan: Scan,
  pair: Pair,
  changes: readonly Change[],
  probe: Prober,
): Promise<InputError> {
  const places: number[] = [];
  for (const change of changes) {
    const [{ centre }] = await followCrossing(
      scan,
      [pair],
      { ...change, observable: 'scaledStiffness' },
      probe,
    );
    places.push(valueAt(scan, centre));
  }
  const shown = places.sort((left, right) => left - right).map((place) => formatNumber(place, 2));
  return new InputError(
    `The bracket holds several transitions: L = ${pair.join(' and ')} have several crossings, near ` +
      `${nameOf(scan.vary)} = ${shown.join(' and ')}. Give a bracket around each.`,
    { key: 'between' },
  );
}

function noCrossing({ vary, between }: Scan, size: number, sides: readonly Side[]): InputError {
  const phases = new Set(sides.map(({ isOrdered }) => (isOrdered ? 'ordered' : 'disordered')));
  const cause =
    phases.size === 1
      ? `the model looks ${[...phases].join()} throughout. Try another bracket`
      : 'neither the Binder ratios nor the stiffnesses change their order. Try a wider bracket, or more time';
  return new InputError(
    `There is no crossing between ${nameOf(vary)} = ${between.join(' and ')}: up to L = ${size}, ${cause}.`,
    { key: 'between' },
  );
}
