import { expect, test } from 'vitest';
import { affordableSizes, chooseSizes } from '../../../src/shared/planning/sizes.js';

const cost = (size) => size ** 2;

test('the ladder ends where the budget does, and is thinned between its ends', () => {
  expect(chooseSizes({ affordable: 20 ** 2 }, 6, 96, { cost })).toEqual([6, 8, 10, 12, 16, 20]);
  expect(chooseSizes({ affordable: 1e9 }, 6, 96, { cost })).toEqual([6, 8, 12, 16, 24, 48, 96]);
});

test('a spacing thins a short ladder to five sizes, and leaves a long one its seven', () => {
  const upTo = (largest) => chooseSizes({ affordable: 1e9 }, 6, largest, { cost }, 1.55);
  expect(upTo(12)).toEqual([6, 8, 10, 12]);
  expect(upTo(32)).toEqual([6, 8, 12, 16, 32]);
  expect(upTo(64)).toEqual([6, 8, 12, 16, 32, 64]);
  expect(upTo(96)).toEqual([6, 8, 12, 16, 24, 48, 96]);
});

test('the fewest sizes are taken whatever their cost, but not whatever their overhead', () => {
  const sizesWith = (model) => affordableSizes({ affordable: 100 }, [1, 2, 3, 4, 5, 6, 7], model);
  expect(sizesWith({ cost: () => 1e9 })).toEqual([1, 2, 3, 4, 5]);
  expect(sizesWith({ cost: () => 1e9, fewest: 2 })).toEqual([1, 2]);
  expect(sizesWith({ cost, overhead: cost })).toEqual([1, 2, 3]);
  expect(sizesWith({ cost, overhead: () => 1e9 })).toEqual([1]);
});

test('a further size is not worth a large overhead', () => {
  const model = { cost, overhead: (size) => size, fewest: 1 };
  expect(affordableSizes({ affordable: 100 }, [2, 4, 6, 8], model)).toEqual([2, 4]);
});
