import { InputError } from '@magnon/lattice';

export function requireInteger(name: string, value: number, least: number, most: number): void {
  if (Number.isInteger(value) && value >= least && value <= most) return;
  throw new InputError(`The ${name} must be a whole number from ${least} to ${most}, but is ${value}.`);
}

export function requirePositive(name: string, value: number): void {
  if (!(value > 0 && value < Infinity))
    throw new InputError(`${name} must be positive and finite, but is ${value}.`);
}

export function refuse(fault: string | undefined): void {
  if (fault) throw new InputError(fault);
}
