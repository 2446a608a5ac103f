import type { Findings } from '@magnon/driver';
import type { SizeFit, SizeForm } from '@magnon/fitting';
import type { Model } from '@magnon/lattice';
import type { Estimate } from '@magnon/statistics';
import type { Measurement } from '../../command.js';
import type { Flags, Options } from '../../flags/flag.js';

/** What the flags that all methods share ask for. */
export interface VelocityRequest {
  /** The lattice at a size L, in cells per direction. After `--size 8x4` it has that shape at L = 8. */
  readonly modelAt: (size: number) => Model;
  /** Rising and distinct, and each gives a valid lattice. Undefined if the method is to choose. */
  readonly sizes?: readonly number[];
  /** Undefined if the method is to choose. */
  readonly form?: SizeForm;
}

/** The fields that every method's result has. */
export interface VelocityResult extends Findings {
  readonly velocity: Estimate;
  readonly sizes: readonly { readonly size: number; readonly velocity: Estimate }[];
  /** Absent if `velocity` is not extrapolated. */
  readonly extrapolation?: SizeFit;
}

/** One value of `--method`. */
export interface VelocityMethod<Given extends Flags = Flags> {
  readonly name: string;
  /** Its flags beside the shared ones. They are refused with a method that does not list them. */
  readonly flags: Given;
  readonly examples: readonly string[];
  /** The measurement's `parameters` are those of `flags`, and any default that it chose for `sizes` or `form`. */
  prepare(request: VelocityRequest, options: Options<Given>): Measurement | Promise<Measurement>;
}

export const defineVelocityMethod = <Given extends Flags>(method: VelocityMethod<Given>): VelocityMethod =>
  method;
