import { InputError } from './errors.js';
import { cellCoordinates } from './geometry.js';
import type { Model } from './model.js';

function nameOf({ cell, size }: Model, site: number): string {
  if (cell.graph) return cell.labels?.[site] ?? String(site);
  const basis = cell.sites.length;
  const place = cellCoordinates(size, Math.floor(site / basis)).join(',');
  return basis > 1 ? `(${place}; site ${site % basis})` : `(${place})`;
}

/** The sites of a cycle as a reader can find them, and back to the first. */
export function showCycle(model: Model, cycle: readonly number[]): string {
  const closed = [...cycle, cycle[0]];
  const names = (sites: number[]) => sites.map((site) => nameOf(model, site)).join(' – ');
  const shown =
    closed.length > 12 ? `${names(closed.slice(0, 6))} – … – ${names(closed.slice(-4))}` : names(closed);
  return `${shown} of ${cycle.length} bonds`;
}

const sizeHint = ({ size, boundary }: Model): string =>
  size.some((length, axis) => length % 2 === 1 && boundary[axis] === 'periodic')
    ? ' A periodic direction of odd length is the usual cause: use even sizes.'
    : '';

export const wrappedBond = (model: Model, site: number): InputError =>
  new InputError(
    `The boundary wraps a bond from site ${nameOf(model, site)} to itself.${sizeHint(model) || ' Use a larger size.'}`,
  );

export function signProblem(model: Model, cycle: string): InputError {
  const cause = model.cell.bonds.some(({ coupling }) => coupling < 0)
    ? `The couplings are frustrated, so they have a sign problem: an odd number are antiferromagnetic on the cycle`
    : 'The lattice is not bipartite, so it is frustrated and has a sign problem: it has the odd cycle';
  const hint = sizeHint(model);
  return new InputError(`${cause} ${cycle}.${hint || ' magnon exact takes it, if it is small.'}`, {
    key: hint ? undefined : 'lattice',
  });
}
