import { InputError } from '@magnon/lattice';
import { expect, test } from 'vitest';
import { describeAdapter } from '../src/adapter.js';
import { chooseAdapter } from '../src/node/dawn.js';

const info = { vendor: '', architecture: '', device: '', description: '', isFallbackAdapter: false };

test.each([
  [{ device: 'llvmpipe-llvm-15-0-6-256-bits' }, true],
  [{ vendor: 'google', architecture: 'swiftshader' }, true],
  [{ device: 'microsoft-basic-render-driver' }, true],
  [{ device: 'unknown', isFallbackAdapter: true }, true],
  [{ vendor: 'nvidia', architecture: 'ampere', device: 'nvidia-a100-sxm4-40gb' }, false],
])('%j is software: %s', (given, software) => {
  expect(describeAdapter({ ...info, ...given }).software).toBe(software);
});

test('an adapter is chosen by index or by name, and hardware by default', () => {
  const found = ['SwiftShader', 'Radeon 7900', 'GeForce RTX 4090'].map((name, index) => ({
    listing: { index, name, software: index === 0 },
  }));
  const chosen = (wanted) => chooseAdapter(found, wanted).listing.index;
  expect([undefined, 0, '2', 'geforce', '4090'].map(chosen)).toEqual([1, 0, 2, 2, 2]);
  expect(() => chosen('3')).toThrow(InputError);
  expect(() => chosen('arc')).toThrow(/The adapters are: 0 \(SwiftShader\), 1 \(Radeon 7900\)/);
  expect(() => chooseAdapter([])).toThrow(/No GPU adapter was found.*libvulkan1/);
});
