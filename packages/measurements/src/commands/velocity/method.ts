import type { Content, Parameters, Values } from '@magnon/definition';
import type { Findings, Method } from '@magnon/driver';
import { sizeFit, type SizeForm } from '@magnon/fitting';
import type { Source } from '@magnon/readers';
import { estimate, number, some, type Fields } from '@magnon/statistics/schema';
import * as z from 'zod/mini';
import type { SizeRequest } from '../../shared/planning/sizes.js';

/** What every method of the velocity takes. */
export interface VelocityRequest extends SizeRequest {
  /** The size corrections of c(L); by default they follow from the lattice and the method. They do not change what is sampled. */
  readonly form?: SizeForm;
}

/** The fields that every method's result has. */
export interface VelocityResult extends Findings, Fields<typeof velocityResult> {}
export const velocityResult = z.object({
  velocity: estimate,
  sizes: some(z.object({ size: number, velocity: estimate })),
  /** Absent if `velocity` is not extrapolated. */
  extrapolation: z.optional(sizeFit),
});

/** One value of `--method`. */
export interface VelocityMethod<
  Own extends Parameters = Parameters,
  Result extends VelocityResult = VelocityResult,
  Name extends string = string,
> {
  readonly name: Name;
  /** Its parameters beside the shared ones. They are refused with another method. */
  readonly parameters: Own;
  readonly examples: readonly string[];
  /** Throws an `InputError` if the method does not hold for the lattice. */
  prepare(request: VelocityRequest, values: Values<Own>): Method<Result>;
  describe(source: Source): Content;
}

export const defineVelocityMethod = <
  Own extends Parameters,
  Result extends VelocityResult,
  const Name extends string,
>(
  method: VelocityMethod<Own, Result, Name>,
): VelocityMethod<Own, Result, Name> => method;
