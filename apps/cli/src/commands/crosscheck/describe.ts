import { formatEstimate } from '@magnon/statistics';
import { formatTable } from '../../table.js';
import { Z_LIMIT, type Comparison } from './compare.js';

const DIGEST_DIGITS = 12;

/** What is compared, the engine's value, the reference's, and how they differ. */
function cellsOf(comparison: Comparison): string[] {
  const bits = comparison.agree ? 'identical' : 'different';
  switch (comparison.test) {
    case 'configurations':
      return [
        'same seed: configurations',
        ...[comparison.found, comparison.expected].map((digest) => digest.slice(0, DIGEST_DIGITS)),
        bits,
      ];
    case 'integer bins':
      return ['same seed: integer bins', '', '', bits];
    case 'real bins':
      return [
        'same seed: real bins',
        '',
        '',
        comparison.rounding.toExponential(0).replace('0e+0', 'identical'),
      ];
    case 'run':
      return ['run', '', '', 'failed'];
    case 'independent seeds': {
      const { quantity, found, expected, z } = comparison;
      return [
        `own seed: ${quantity}`,
        formatEstimate(found),
        formatEstimate(expected),
        `z = ${z.toFixed(2)}`,
      ];
    }
  }
}

export function describeComparisons(comparisons: readonly Comparison[], adapter?: string): string {
  const table = formatTable(
    ['Chain', 'Engine', 'Comparison', 'Value', 'Reference', 'Difference', ''],
    comparisons.map((each) => [each.kind, each.engine, ...cellsOf(each), each.agree ? 'ok' : 'DISAGREES']),
  );
  const failures = comparisons.flatMap((each) =>
    each.test === 'run' ? `${each.kind} on ${each.engine}: ${each.error}` : [],
  );
  return [
    table,
    '',
    ...failures,
    ...(adapter ? [`The GPU is ${adapter}.`] : []),
    `The limit is |z| = ${Z_LIMIT}. The values come from short runs, and serve only for this comparison.`,
    comparisons.every(({ agree }) => agree) ? 'The engines agree.' : 'The engines DISAGREE.',
  ].join('\n');
}
