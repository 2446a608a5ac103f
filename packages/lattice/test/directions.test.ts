import { buildLattice, completeRows, defineModel, directionsOf, withRows } from '@magnon/lattice';
import { expect, test } from 'vitest';

const bravais = (vectors, bonds) => ({
  name: 'test',
  vectors,
  sites: [vectors[0].map(() => 0)],
  bonds: bonds.map(([offset, coupling]) => ({ from: 0, to: 0, offset, coupling })),
});
const cubic = (...couplings) => {
  const { vectors } = defineModel({ lattice: 'cubic', size: 2 }).cell;
  return bravais(
    vectors,
    vectors.map((offset, axis) => [offset, couplings[axis]]),
  );
};
const honeycomb = (...couplings) => {
  const { cell } = defineModel({ lattice: 'honeycomb', size: 2 });
  return { ...cell, bonds: cell.bonds.map((bond, at) => ({ ...bond, coupling: couplings[at] })) };
};
// prettier-ignore
const oneDiagonal = bravais([[1, 0], [0, 1]], [[[1, 0], 1], [[0, 1], 1], [[1, 1], -0.5]]);
const directions = (lattice, size = 4) => directionsOf(defineModel({ lattice, size }));
const dot = (left, right) => left.reduce((sum, entry, at) => sum + entry * right[at], 0);

test.each(['chain', 'ladder', 'square', 'bilayer', 'honeycomb', 'cubic'])(
  '%s has one velocity',
  (lattice) => {
    const { axes, components } = directions(lattice);
    expect(components).toHaveLength(1);
    axes.forEach((axis, at) =>
      axis.forEach((entry, other) => expect(entry).toBeCloseTo(Number(at === other), 9)),
    );
  },
);

test.each([
  ['dimers', 'dimer', 4, ['1,0', '0,1'], true],
  ['a square lattice with unequal sides', 'square', [8, 4], ['1,0', '0,1'], true],
  ['layers', cubic(1, 1, 0.1), 4, ['1,0,0', '0,0,1'], true],
  ['chains', cubic(1, 0.1, 0.1), 4, ['1,0,0', '0,1,0'], true],
  ['three couplings', cubic(1, 0.5, 0.1), 4, ['1,0,0', '0,1,0', '0,0,1'], true],
  ['a square lattice with one diagonal', oneDiagonal, 4, ['1,0', '1,1'], false],
  ['a honeycomb with three couplings', honeycomb(1, 0.7, 0.4), 4, ['1,0', '0,1', '1,1'], false],
])(
  'the velocities of %s are those across the rows that symmetry leaves free',
  (_, lattice, size, rows, isPrincipal) => {
    const { components } = directions(lattice, size);
    expect(components.map(({ row }) => row.join())).toEqual(rows);
    expect(components[0].isPrincipal).toBe(isPrincipal);
  },
);

// prettier-ignore
test.each([
  [honeycomb(1, 0.7, 0.4), [[3, 0.5], [0.5, 2]]],
  [honeycomb(2, 1, 1), [[3, 0], [0, 2]]],
  [oneDiagonal, [[3, 0.5], [0.5, 3]]],
  [cubic(1, 1, 0.1), [[3, 0, 0], [0, 3, 0], [0, 0, 1]]],
])('the components give back a tensor that has the symmetries', (lattice, tensor) => {
  const { components } = directions(lattice);
  const squares = components.map(({ direction }) => dot(direction, tensor.map((line) => dot(line, direction))));
  tensor.forEach((line, row) =>
    line.forEach((entry, column) =>
      expect(dot(squares, components.map((own) => own.tensor[row][column]))).toBeCloseTo(entry, 9),
    ),
  );
});

test('other primitive vectors keep every bond, and put the first side across the given rows', () => {
  const cell = honeycomb(1, 0.7, 0.4);
  const spans = ({ vectors, bonds }) =>
    bonds.flatMap(({ offset }) =>
      [0, 1].map((at) =>
        dot(
          offset,
          vectors.map((vector) => vector[at]),
        ),
      ),
    );
  const turned = withRows(cell, completeRows([[1, 1]]));
  spans(turned).forEach((entry, at) => expect(entry).toBeCloseTo(spans(cell)[at], 9));
  expect(directions(turned).components[0].direction[0]).toBeCloseTo(1, 9);
  expect(buildLattice(defineModel({ lattice: turned, size: 4 })).lengths[0]).toBeCloseTo(6, 9);
});
