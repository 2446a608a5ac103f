/** The GPU is missing, has refused the work, or has given wrong numbers. */
export class DeviceError extends Error {
  override readonly name = 'DeviceError';
}
