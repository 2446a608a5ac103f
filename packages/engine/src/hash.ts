import { sha256, sha512 } from '@noble/hashes/sha2';

type Algorithm = 'sha256' | 'sha512';

/**
 * A GPU run seeds and digests tens of thousands of chains, so Node's native code is used where there is any. It is
 * looked up at run time, which keeps this module fit for a browser.
 */
const nativeCode = () => globalThis.process?.getBuiltinModule?.('node:crypto');

/** A SHA-2 hash that takes its bytes in parts. */
export const startHash = (
  algorithm: Algorithm,
): { update(part: string | Uint8Array): void; digest(): Uint8Array } =>
  nativeCode()?.createHash(algorithm) ?? { sha256, sha512 }[algorithm].create();

/** The SHA-2 hash of some bytes laid end to end. */
export function hashOf(algorithm: Algorithm, parts: readonly (string | Uint8Array)[]): Uint8Array {
  const native = nativeCode();
  if (native && parts.length === 1) return native.hash(algorithm, parts[0], 'buffer');
  const hash = startHash(algorithm);
  for (const part of parts) hash.update(part);
  return hash.digest();
}
