import type { ThermalTask } from '@magnon/engine';
import { buildLattice, defineModel, graphCell, type Model } from '@magnon/lattice';

/** The other kinds of model, at the size and β of a task on the square lattice. */
export function otherModels(task: ThermalTask): Record<string, ThermalTask> {
  const { size } = task.model;
  const square = { lattice: 'square', size };
  const models = {
    'Δ = 0.5': defineModel({ ...square, delta: 0.5 }),
    'Δ = −1': defineModel({ ...square, delta: -1 }),
    'spin 1': defineModel({ ...square, spin: 1 }),
    'spin 3/2 with Δ = 0': defineModel({ ...square, spin: 1.5, delta: 0 }),
    'a bilayer with g = −1': defineModel({ lattice: 'bilayer', size, g: -1 }),
    'that bilayer with Δ = 0.5': defineModel({ lattice: 'bilayer', size, g: -1, delta: 0.5 }),
    'random couplings': disordered(task.model, () => 1),
    'random couplings with Δ = 0.5': disordered(task.model, () => 0.5),
    'random couplings and Δ': disordered(task.model, (bond) => (bond * Math.PI) % 1),
  };
  return Object.fromEntries(Object.entries(models).map(([name, model]) => [name, { ...task, model }]));
}

/** The lattice as a graph, whose couplings are all different and spread evenly from 0.5 to 1.5. */
function disordered(model: Model, deltaOf: (bond: number) => number): Model {
  const { sites, bonds } = buildLattice(model);
  const edges = Array.from(bonds.first, (from, bond) => ({
    from,
    to: bonds.second[bond],
    coupling: 0.5 + ((bond * Math.SQRT2) % 1),
    delta: deltaOf(bond),
  }));
  return defineModel({ lattice: graphCell(model.cell.name, sites, edges) });
}
