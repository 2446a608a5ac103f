import { formatSizeForm, parseSizeForm } from '@magnon/fitting';
import { InputError } from '@magnon/lattice';
import { expect, test } from 'vitest';
import { withNextPower } from '../../src/series/form.js';

test.each(['3,4', '3+', '2,4+', '1.67', 'constant', 'free'])(
  'the form %s is written as it is read',
  (text) => {
    expect(formatSizeForm(parseSizeForm(text))).toBe(text);
  },
);

test.each(['', '+', '0', '-1', '4,3', '3,3', '3,', 'cubic', '99'])('"%s" is refused', (text) => {
  expect(() => parseSizeForm(text)).toThrow(InputError);
});

test('the next power continues the last step', () => {
  expect([[], [3], [2, 4]].map(withNextPower)).toEqual([[1], [3, 4], [2, 4, 6]]);
});
