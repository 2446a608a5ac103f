import { formatBytes } from '@magnon/engine';
import { formatEstimate } from '@magnon/statistics';
import type { runComparisons } from './compare.js';
import type { benchGpu } from './gpu.js';
import type { SweepCount } from './passes.js';
import { TARGET_ERROR, type Rate } from './rate.js';

type GpuBench = Awaited<ReturnType<typeof benchGpu>>;

/** The result of `runComparisons` as a table. */
export const describeRatios = (ratios: Awaited<ReturnType<typeof runComparisons>>) => ({
  header: ['Comparison', 'Lattice', 'Size', 'β', 'Ratio', 'ns per operator', 'Against'],
  rows: ratios.map(({ name, lattice, size, beta, ratio, nsPerOperator: { subject, baseline } }) => [
    name,
    lattice,
    size.join('x'),
    beta,
    formatEstimate(ratio),
    subject.toFixed(1),
    baseline.toFixed(1),
  ]),
});

/** The result of `benchGpu`: a table of speeds with its heading and note, and one of what the kernel counts. */
export const describeGpuBench = (found: GpuBench) => ({
  heading: `${found.adapter.name}, ${formatBytes(found.bytesPerChain)} per chain`,
  rates: describeRates(found),
  note: `The error is ±${TARGET_ERROR} in windingDifference, ${found.rewired ? 'with' : 'without'} rewiring. Its time leaves out thermalization.`,
  passes: describePasses(found.counts),
});

function describeRates({ gpu, cpu }: GpuBench) {
  const percent = (share: number) => `${(100 * share).toFixed(1)}%`;
  const cellsOf = ({ chains, operatorsPerSecond, secondsToError }: Rate) => [
    chains,
    operatorsPerSecond.toExponential(2),
    (operatorsPerSecond / cpu.operatorsPerSecond).toPrecision(3),
    secondsToError === null ? 'too few sweeps' : `${Number(secondsToError.toPrecision(2))} s`,
  ];
  return {
    header: [
      'Engine',
      'Team',
      'Chains',
      'Operators/s',
      '× CPU',
      'Time to error',
      'Host and readback',
      'Readback alone',
    ],
    rows: [
      ...gpu.map((rate) => [
        'gpu',
        rate.auto ? `auto: ${rate.team}` : rate.team,
        ...cellsOf(rate),
        percent(rate.hostShare),
        percent(rate.readbackShare),
      ]),
      ['cpu', '', ...cellsOf(cpu)],
    ],
  };
}

const describePasses = (counts: readonly SweepCount[]) => ({
  header: ['Team', 'Pass', 'Busy lanes', 'Barriers', 'Dependent steps', 'Shallower'],
  rows: counts.flatMap(({ team, passes, depth, barriers, shallower }) => [
    ...passes.map((pass) => [
      team,
      pass.pass,
      `${(100 * pass.busyShare).toFixed(0)}%`,
      pass.barriers,
      pass.depth,
    ]),
    [team, 'whole sweep', '', barriers, depth, `${shallower.toFixed(1)}×`],
  ]),
});
