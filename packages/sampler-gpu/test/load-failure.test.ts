import { expect, test } from 'vitest';
import { explainLoadFailure } from '../src/node/load-failure.js';

test.each([
  [
    "/lib64/libc.so.6: version `GLIBC_2.34' not found (required by dawn.node)",
    /glibc 2.34.*Rocky 8.*container[^]*--nv`. The CPU/,
  ],
  [
    "/lib64/libstdc++.so.6: version `GLIBCXX_3.4.30' not found",
    /libstdc\+\+ of GCC 12.*bundle.*LD_LIBRARY_PATH/,
  ],
  [
    'dlopen(dawn.node): Symbol not found: _x\n  (built for macOS 15.0 which is newer)',
    /needs macOS 26.*web app/,
  ],
  ["Cannot find module 'webgpu/dist/linux-ppc64/dawn.node'", /does not suit this system/],
])('a binary that cannot load is explained, with no advice to install it again: %s', (message, remedy) => {
  expect(explainLoadFailure(new Error(message))).toMatch(remedy);
  expect(explainLoadFailure(new Error(message))).not.toContain('npm install');
});

test('a missing package is to be installed', () => {
  expect(explainLoadFailure(new Error("Cannot find package 'webgpu'"))).toContain('npm install webgpu');
});
