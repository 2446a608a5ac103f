import { EngineLostError } from '@magnon/engine';

/** The GPU is missing, has refused the work, or has given wrong numbers. */
export class DeviceError extends Error {
  override readonly name = 'DeviceError';
}

/** It ends the chains that needed the memory, but the device lives on. */
export class OutOfMemoryError extends EngineLostError {}
