/** An engine has lost its device or run out of memory. The bins that it gave before are sound. */
export class EngineLostError extends Error {
  override readonly name = 'EngineLostError';
}
