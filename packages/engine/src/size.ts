import { countCells, InputError, type Model } from '@magnon/lattice';
import { lengthOf, type Task } from './task.js';

/** The steps of a sweep, old operators plus candidates, are counted in 31 bits. */
const MAX_OPERATORS = 2 ** 29;

/**
 * An upper bound on |E0′|, from the stars of bonds around each site (Anderson): a star's share of −H′ is at most
 * (ΣJ + max J)/4. It is 7% high on the square lattice and exact for isolated dimers.
 */
export function shiftedEnergyBound(model: Model): number {
  // Bonds that reach the same site, as the two across a periodic direction of length 2 do, act as one.
  const stars = model.cell.sites.map(() => new Map<string, number>());
  const addRay = (centre: number, tip: number, offset: readonly number[], coupling: number) => {
    const cell = offset.map(
      (step, axis) => ((step % model.size[axis]) + model.size[axis]) % model.size[axis],
    );
    const key = [tip, ...cell].join();
    stars[centre].set(key, (stars[centre].get(key) ?? 0) + coupling);
  };
  for (const { from, to, offset, coupling } of model.cell.bonds) {
    addRay(from, to, offset, coupling);
    addRay(
      to,
      from,
      offset.map((step) => -step),
      coupling,
    );
  }
  const shares = stars.map((star) =>
    [...star.values()].reduce((sum, ray) => sum + ray, Math.max(0, ...star.values())),
  );
  return (countCells(model) * shares.reduce((sum, share) => sum + share, 0)) / 4;
}

/** Σ_b J_b, or more if a boundary is open. */
export const couplingBound = (model: Model): number =>
  countCells(model) * model.cell.bonds.reduce((sum, { coupling }) => sum + coupling, 0);

/** The operators in one string, or slightly more. A sweep takes a time proportional to this. */
export const expectedOperators = (task: Task): number =>
  task.kind === 'power' ? lengthOf(task) : lengthOf(task) * shiftedEnergyBound(task.model);

/**
 * Room for a string. Its length is a mixture of Poisson variables with means below `expectedOperators`, so it
 * outgrows this with a probability below 10⁻³⁰. Engines check all the same, and fail rather than truncate.
 */
export function stringCapacity(task: Task): number {
  const mean = expectedOperators(task);
  return task.kind === 'power' ? mean : Math.ceil(mean + 12 * Math.sqrt(mean) + 48);
}

/** Throws an `InputError` if no engine can hold the task's string. */
export function checkStringLength(task: Task): void {
  const capacity = stringCapacity(task);
  if (capacity <= MAX_OPERATORS) return;
  throw new InputError(
    `One chain would hold ${capacity.toExponential(2)} operators and need at least ${formatBytes(16 * capacity)} of memory. ` +
      `The limit is ${MAX_OPERATORS.toExponential(2)} operators: lower the size or β.`,
  );
}

/** The error that an engine throws for a run that does not fit. */
export const memoryError = (needed: number, available: number, where: string): InputError =>
  new InputError(
    `This run needs ${formatBytes(needed)} of memory, but ${where} has ${formatBytes(available)}. Use fewer chains, a smaller size or a lower β.`,
  );

/** A number of bytes as text, to three digits and in powers of 1000: `1.53 GB`. */
export function formatBytes(bytes: number): string {
  const units = ['B', 'kB', 'MB', 'GB', 'TB', 'PB'];
  const power = Math.min(units.length - 1, Math.floor(Math.log10(Math.max(bytes, 1)) / 3));
  return `${Number((bytes / 1000 ** power).toPrecision(3))} ${units[power]}`;
}
