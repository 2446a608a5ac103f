import { InputError } from '@magnon/lattice';

/** One number of a result with its errors. JSON has null for what was not finite. */
export interface EstimateRow {
  /** Its path in the JSON, without the indices of lists: `sizes.velocity`. */
  readonly quantity: string;
  /** Which entry of those lists it is: `size=8`. */
  readonly at: string;
  readonly mean: number | null;
  readonly error: number | null;
  readonly systematic?: number | null;
  /** The checks that its error bar failed. */
  readonly failed: string;
}

type Node = Readonly<Record<string, unknown>>;

/** These serve the figures, which have CSV files of their own. */
const SKIPPED = new Set(['diagnostics', 'curve', 'runs']);
/** The fields that tell the entries of a list apart. */
const LABELS = {
  single: [
    ...['name', 'method', 'observable', 'g', 'size', 'k', 'from', 'to'],
    ...['temperature', 'beta', 'wavelength', 'betaInt', 'value'],
  ],
  lists: ['sizes', 'offset'],
};

export const isNode = (value: unknown): value is Node => typeof value === 'object' && value !== null;

const isValue = (value: unknown): value is number | null => value === null || typeof value === 'number';

/** Every estimate in a result. Throws an `InputError` if one is not made of numbers. */
export function estimatesOf(result: object): EstimateRow[] {
  const { diagnostics } = result as { diagnostics?: Record<string, Node | undefined> };
  function walk(node: Node, path: readonly string[], at: readonly string[], above: unknown): EstimateRow[] {
    const failed = node.failed ?? (path[0] === 'observables' ? diagnostics?.[path[1]]?.failed : above);
    const { mean, error, systematic } = node;
    if (mean !== undefined && !isNode(mean)) {
      if (!isValue(mean) || !isValue(error) || !(systematic === undefined || isValue(systematic)))
        throw new InputError(`The field ${path.join('.')} needs numbers as its mean and errors.`);
      const row = {
        quantity: path.join('.'),
        at: at.join(' '),
        failed: Array.isArray(failed) ? failed.join(' ') : '',
      };
      return [{ ...row, mean, error, systematic }];
    }
    return Object.entries(node).flatMap(([key, value]) => {
      if (SKIPPED.has(key) || !isNode(value)) return [];
      if (!Array.isArray(value)) return walk(value, [...path, key], at, failed);
      return value
        .filter(isNode)
        .flatMap((entry, index) => walk(entry, [...path, key], [...at, labelOf(entry, index)], failed));
    });
  }
  return walk(result as Node, [], [], undefined);
}

const isLabel = (value: unknown): boolean => ['string', 'number'].includes(typeof value);
const isList = (value: unknown): boolean => Array.isArray(value) && value.length > 0 && value.every(isLabel);

function labelOf(entry: Node, index: number): string {
  const labels = [
    ...LABELS.single.filter((key) => isLabel(entry[key])),
    ...LABELS.lists.filter((key) => isList(entry[key])),
  ];
  return labels.map((key) => `${key}=${entry[key]}`).join(' ') || `index=${index}`;
}
