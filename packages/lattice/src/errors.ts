/** Something that the user asked for cannot be done. The message names the cause. */
export class InputError extends Error {
  override readonly name = 'InputError';
}
