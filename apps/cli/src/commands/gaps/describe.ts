import type { GapResult, MeasuredGap } from '@magnon/measurements';
import { formatEstimate } from '@magnon/statistics';
import { describeFailed } from '../../checks.js';
import { formatTable } from '../../table.js';

export function describeGaps({ energy, gaps }: GapResult): string {
  const rows = gaps.map((gap) => [
    gap.k,
    formatEstimate(gap.gap),
    formatEstimate(gap.structureFactor),
    ...Object.values(evidenceOf(gap)),
    describeFailed(gap.failed),
  ]);
  const { projector, length } = gaps[0].projection;
  return [
    `Ground-state energy per site: ${formatEstimate(energy)}`,
    formatTable(['k', 'gap', 'structure factor', ...Object.keys(evidenceOf(gaps[0])), ''], rows),
    `A gap's brackets are its statistical and systematic errors; add them in quadrature.\n` +
      `Projected by the ${projector} form for a time of ${Number(length.toPrecision(3))}/J at each end.`,
  ].join('\n\n');
}

/** What a gap rests on, by column. */
function evidenceOf({ fit, plateau, moments }: MeasuredGap): Record<string, string | number> {
  if (fit) {
    return {
      poles: fit.poles.length,
      'χ²/dof': `${fit.chiSquared.toFixed(1)}/${fit.degreesOfFreedom}`,
      'lowest pole at the last time': `${(100 * fit.lastShare).toFixed(1)}%`,
    };
  }
  if (!moments) return { 'ratio of times': plateau?.join(' and ') ?? '' };
  const { windows } = moments;
  return { β_int: `${windows[0].betaInt} to ${windows[windows.length - 1].betaInt}` };
}
