import { runMethod } from '@magnon/driver';
import { defineModel } from '@magnon/lattice';
import { analyzeHydrodynamic, analyzeWinding, hydrodynamicMethod, windingMethod } from '@magnon/measurements';
import { createCpuEngine } from '@magnon/sampler-cpu/node';
import { zScore } from '@magnon/statistics';
import { afterAll, expect, test } from 'vitest';
import exact from '../../../../../../tests/data/exact.json' with { type: 'json' };

const engine = await createCpuEngine({ threads: 1 });
afterAll(() => engine.dispose());

const run = (method, lattice, sizes, sweeps, options = {}) =>
  runMethod(
    method({ modelAt: (size) => defineModel({ lattice, size }), sizes, shapes: 'found', ...options }),
    engine,
    {
      budget: { sweeps },
      chains: 4,
      thermalization: 100,
    },
  );
const hypercubic = (...couplings) => {
  const { cell } = defineModel({ lattice: couplings.length > 2 ? 'cubic' : 'square', size: 2 });
  return { ...cell, bonds: cell.bonds.map((bond, axis) => ({ ...bond, coupling: couplings[axis] })) };
};
const expectAlike = (left, right) => expect(Math.abs(zScore(left, right))).toBeLessThan(4);

// With g = 1, 2×4 cells of dimers are the square lattice of 4×4 sites, which tests/data/exact.json has.
const cold = exact.thermal.find(({ lattice }) => lattice === 'square').points.find(({ beta }) => beta === 32);
test.each([
  ['winding', windingMethod, 4 / 2.3822848, 20_000],
  ['hydrodynamic', hydrodynamicMethod, Math.sqrt(cold.windingX2 / 32 / cold.susceptibilityQ), 2000],
])(
  'the %s method finds the shape of a square lattice in a cell of 2×1 sites',
  async (_, method, known, sweeps) => {
    const { velocity, velocities, meanVelocity, sizes } = (await run(method, 'dimer', [2], sweeps)).result;
    expect(sizes[0].shapes).toMatchObject([{ size: [2, 4], weight: 1 }]);
    expect(velocities.map(({ direction }) => direction.join())).toEqual(['1,0', '0,1']);
    expect(velocities[0].velocity.mean).toBeCloseTo(velocity.mean, 9);
    for (const value of [...velocities.map((own) => own.velocity), meanVelocity]) {
      expectAlike(value, known);
      expect(value.error).toBeLessThan(0.01);
    }
    if (method !== windingMethod) return;
    // The two crossings share ⟨M_z²⟩, so their mean is less precise than that of independent values.
    expect(meanVelocity.error).toBeGreaterThan(
      (1.1 * Math.hypot(...velocities.map((own) => own.velocity.error))) / 2,
    );
  },
);

test('a size is interpolated between two shapes, and a turned lattice has the same velocities', async () => {
  const { result, records } = await run(windingMethod, hypercubic(1, 0.5), [8], 3000);
  const [{ shapes, velocity }] = result.directions[1].sizes;
  expect(shapes.map(({ size }) => size.join('x'))).toEqual(['8x4', '8x6']);
  expect(velocity.mean).toBeCloseTo(
    shapes.reduce((sum, own) => sum + own.weight * own.velocity.mean, 0),
    9,
  );
  expect(velocity.systematic).toBeGreaterThan(0);

  const turned = (
    await run(windingMethod, hypercubic(0.5, 1), [6], 3000, {
      modelAt: () => defineModel({ lattice: hypercubic(0.5, 1), size: [6, 8] }),
    })
  ).result;
  expectAlike(turned.velocities[0].velocity, shapes[1].velocity);
  expectAlike(turned.velocities[1].velocity, result.sizes[0].shapes[1].velocity);

  expect(() => analyzeHydrodynamic(records)).toThrow(/several shapes/);
  // A plan of the releases has one shape, and no layout.
  const alongX = analyzeWinding(records.filter(({ spec }) => spec.task.model.size[1] === 6));
  expect(alongX.velocities).toEqual([{ direction: [1, 0], velocity: alongX.velocity }]);
  expect(alongX.meanVelocity).toBeUndefined();
  expect(alongX.warnings).toContainEqual(expect.stringContaining('only the velocity along x'));
});

test('each of three directions gets its own velocity, which rises with its coupling', async () => {
  const [[x, y, z], [first, second, third]] = [
    (await run(windingMethod, hypercubic(0.4, 1, 0.65), [4], 500)).result.velocities,
    (await run(windingMethod, hypercubic(0.5, 0.5, 1), [4], 500)).result.velocities,
  ].map((velocities) => velocities.map(({ velocity }) => velocity));
  expect(Math.min(zScore(y, z), zScore(z, x), zScore(third, first))).toBeGreaterThan(4);
  expect(second).toEqual(first);
});

test('a stretched square lattice in a skew cell has its principal axes along its bonds', async () => {
  const [cosine, sine] = [Math.cos(0.4), Math.sin(0.4)];
  // prettier-ignore
  const vectors = [[cosine, sine], [cosine - 1.5 * sine, sine + 1.5 * cosine]];
  // prettier-ignore
  const bonds = [[1, 0], [-1, 1]].map((offset) => ({ from: 0, to: 0, offset, coupling: 1 }));
  const lattice = { name: 'skew', vectors, sites: [[0, 0]], bonds };
  const { velocities } = (await run(windingMethod, lattice, [8], 3000)).result;
  expect(velocities[0].direction[1]).toBeCloseTo(sine, 1);
  // The paper's 1.65847, in bonds of the lengths 1 and 1.5. An oblique lattice of this size is a few percent off.
  [1, 1.5].forEach((bond, at) =>
    expect(Math.abs(velocities[at].velocity.mean / bond / 1.65847 - 1)).toBeLessThan(0.06),
  );
});

test('chains that nothing couples have a velocity along x alone', async () => {
  const { velocities, warnings } = (await run(windingMethod, hypercubic(1, 0), [4], 500)).result;
  expect(velocities).toHaveLength(1);
  expect(warnings).toContainEqual(expect.stringContaining('only the velocity along x'));
});
