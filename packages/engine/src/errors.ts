import type { RunRecord } from './record.js';

/** An engine has lost its device or run out of memory. The bins that it gave before are sound. */
export class EngineLostError extends Error {
  override readonly name = 'EngineLostError';
  /** Set by `simulate`: what each of its runs had given. A run that was cut off has no digest. */
  records: readonly RunRecord[] = [];
}
