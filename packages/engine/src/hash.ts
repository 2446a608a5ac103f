import { sha256, sha512 } from '@noble/hashes/sha2';

/**
 * The SHA-2 hash of some bytes laid end to end. A GPU run seeds and digests tens of thousands of chains, so Node's
 * native code is used where there is any. It is looked up at run time, which keeps this module fit for a browser.
 */
export function hashOf(algorithm: 'sha256' | 'sha512', parts: readonly (string | Uint8Array)[]): Uint8Array {
  const native = globalThis.process?.getBuiltinModule?.('node:crypto');
  if (native && parts.length === 1) return native.hash(algorithm, parts[0], 'buffer');
  const hash = native?.createHash(algorithm) ?? { sha256, sha512 }[algorithm].create();
  for (const part of parts) hash.update(part);
  return hash.digest();
}
