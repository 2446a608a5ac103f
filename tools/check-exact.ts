// Compares @magnon/exact with every value in tests/data/exact.json. It takes a few minutes; the tests run the quick cases.
//   npx tsx --conditions=@magnon/source tools/check-exact.ts
import { exactGroundState, exactThermal } from '@magnon/exact';
import { defineModel, type ModelOptions } from '@magnon/lattice';
import reference from '../tests/data/exact.json' with { type: 'json' };

const TOLERANCE = 1e-8;

function check(options: ModelOptions, kind: string, differences: () => number[]): void {
  const began = process.cpuUsage();
  const worst = Math.max(...differences().map(Math.abs));
  const seconds = process.cpuUsage(began).user / 1e6;
  const passed = worst < TOLERANCE;
  if (!passed) process.exitCode = 1;
  console.log(
    `${passed ? 'ok    ' : 'FAILED'} ${kind} ${options.lattice} ${[options.size].flat().join('x')}: ` +
      `largest difference ${worst.toExponential(1)}, ${seconds.toFixed(1)} s of CPU`,
  );
}

const subtract = <Name extends string>(
  found: Record<Name, number>,
  expected: Partial<Record<NoInfer<Name>, number>>,
) => (Object.entries(expected) as [Name, number][]).map(([name, value]) => found[name] - value);

for (const entry of reference.ground) {
  check(entry, 'ground', () => {
    const momenta = entry.momenta.map((point) => ({ k: point.k, staggered: 'odd' in point && point.odd }));
    const { energy, gaps } = exactGroundState(defineModel(entry), momenta);
    return [
      energy - entry.energy,
      ...entry.momenta.flatMap(({ gap, structureFactor, lowestWeight }, index) =>
        subtract(gaps[index], { gap, structureFactor, lowestWeight }),
      ),
    ];
  });
}

for (const entry of reference.thermal) {
  check(entry, 'thermal', () => {
    const crossings = entry.betaStar === undefined ? [] : [entry.betaStar];
    const betas = [...entry.points.map(({ beta }) => beta), ...crossings];
    const found = exactThermal(defineModel(entry), betas);
    return [
      ...entry.points.flatMap((point, index) => subtract({ ...found[index], beta: betas[index] }, point)),
      ...found.slice(entry.points.length).map(({ windingDifference }) => windingDifference),
    ];
  });
}
