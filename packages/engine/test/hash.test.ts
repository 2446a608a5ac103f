import { expect, test, vi } from 'vitest';
import { hashOf } from '../src/hash.js';

test.each(['sha256', 'sha512'])('%s is the same in Node and in a browser', (algorithm) => {
  const parts = ['β = 2.5', Uint8Array.of(0, 1, 2, 255).subarray(1), new Uint8Array(0)];
  const native = [...hashOf(algorithm, parts)];
  vi.stubGlobal('process', undefined);
  const portable = [...hashOf(algorithm, parts)];
  vi.unstubAllGlobals();
  expect(portable).toEqual(native);
});
