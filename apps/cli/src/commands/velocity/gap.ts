import {
  gapVelocityMethod,
  phaseEstimators,
  type FixedMomentumLimit,
  type GapVelocityResult,
  type PhaseEstimator,
  type SizeSeries,
} from '@magnon/measurements';
import { formatEstimate } from '@magnon/statistics';
import { describeFailed } from '../../checks.js';
import { defineMeasurement } from '../../command.js';
import { choice } from '../../flags/flag.js';
import { formatTable } from '../../table.js';
import { projectorFlags } from '../gaps/flags.js';
import { describeVelocity, describeWeight } from './describe.js';
import { defineVelocityMethod } from './method.js';

export const gap = defineVelocityMethod({
  name: 'gap',
  flags: {
    estimator: choice(
      ['auto', ...phaseEstimators],
      'gap: how gaps give the velocity (default: auto, by the phase)',
    ),
    projector: { ...projectorFlags.projector, description: 'gap: (−H′)^m or e^(−βH) (default: power)' },
    projection: {
      ...projectorFlags.projection,
      description: `gap: ${projectorFlags.projection.description}`,
    },
  },
  examples: [
    'magnon velocity --method gap --lattice bilayer --g 3 --time 5m',
    'magnon velocity --method gap --lattice bilayer --g 2.522 --estimator critical --sizes 8,12,16,18,24 --time 15m',
  ],
  prepare(request, { estimator = 'auto', projector, projection }) {
    const options = {
      ...request,
      projector,
      projection,
      estimator: estimator === 'auto' ? undefined : estimator,
    };
    return defineMeasurement({
      method: gapVelocityMethod(options),
      parameters: { estimator, projector, projection },
      describe,
    });
  },
});

const FORMULAS: Record<PhaseEstimator, string> = {
  chain: '[Δ(q) − Δ(0)]/q',
  ordered: 'Δ(q)/q',
  critical: 'Δ(q)/q',
  gapped: '√[Δ(q)² − Δ(0)²]/q',
};

const COMPANIONS = [
  { field: 'uniform', column: 'from Δ(k = 2π/L)', name: 'c from Δ(k = 2π/L)' },
  { field: 'rotor', column: 'NΔ(0)/2', name: 'Rotor gap: 1/(2χ⊥)' },
  { field: 'secondHarmonic', column: 'at q = 4π/L', name: 'Simultaneous limit at q = 4π/L: c' },
] as const;

function describe(result: GapVelocityResult): string {
  const { estimator, sizes, fixedMomentum, simultaneous } = result;
  const companions = COMPANIONS.flatMap((companion) => {
    const series = result[companion.field];
    return series ? [{ ...companion, series }] : [];
  });
  const rows = sizes.map(({ size, velocity, gaps }) => [
    size,
    formatEstimate(velocity),
    ...companions.map(({ series }) => valueAt(series, size)),
    describeFailed([...new Set(gaps.flatMap(({ failed }) => failed))]),
  ]);
  const remark =
    estimator === 'critical' ? '  (the wrong order of limits: too high at a critical point)' : '';
  return [
    `Estimator: ${estimator}. c = ${FORMULAS[estimator]}, with q from the ordering momentum.\n` +
      'A second bracket is the systematic error.',
    formatTable(['L', 'c(L) at q = 2π/L', ...companions.map(({ column }) => column), ''], rows),
    ...(simultaneous
      ? [`Simultaneous limit at q = 2π/L: c = ${formatEstimate(simultaneous.value)}${remark}`]
      : []),
    ...companions.map(({ name, series }) => `${name} = ${formatEstimate(series.value)}${caveatOf(series)}`),
    fixedMomentum ? describeLimits(result, fixedMomentum) : describeVelocity(result),
  ].join('\n\n');
}

const caveatOf = ({ extrapolation }: SizeSeries): string => (extrapolation ? '' : '  (not extrapolated)');

function valueAt({ points }: SizeSeries, size: number): string {
  const point = points.find((candidate) => candidate.size === size);
  return point ? formatEstimate(point.value) : '';
}

function describeLimits(
  { velocity, warnings }: GapVelocityResult,
  { momenta, extrapolation }: FixedMomentumLimit,
) {
  const rows = momenta.map(({ wavelength, points, gap, velocity }) => [
    `2π/${wavelength}`,
    points.map(({ size }) => size).join(),
    ...[gap, velocity].map(formatEstimate),
  ]);
  const { form, chiSquared, degreesOfFreedom } = extrapolation;
  const flag = warnings.length > 0 ? '  ! see the warnings' : '';
  return [
    formatTable(['q per cell', 'from L', 'Δ(q) at L → ∞', 'c(q)'], rows),
    `Fit ${form}, with 1/L = q/2π: χ²/dof = ${chiSquared.toFixed(1)}/${degreesOfFreedom}${describeWeight(extrapolation)}`,
    `c = ${formatEstimate(velocity)}  (L → ∞ at fixed q, then q → 0; statistical and systematic errors)${flag}`,
  ].join('\n\n');
}
