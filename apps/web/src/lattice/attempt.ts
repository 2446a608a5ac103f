import { InputError } from '@magnon/lattice';

/** The form explains bad input, so the drawing need not. */
export function attempt<Value>(step: () => Value): Value | undefined {
  try {
    return step();
  } catch (error) {
    if (error instanceof InputError) return undefined;
    throw error;
  }
}
