import { buildLattice, InputError, remembered, type Lattice } from '@magnon/lattice';
import { lockFault, valenceBondFault } from '../faults.js';
import { chainShape } from '../shape.js';
import { checkStringLength, stringCapacity } from '../size.js';
import { isTrace, lengthOf, validateTask, type Task } from '../task.js';
import { bondTable, startsOf, type BondTable } from './bonds.js';
import { placeTable, type PlaceTable } from './places.js';
import { poissonTable, type PoissonTable } from './poisson.js';
import { probesOf, type Probe } from './probes.js';
import { spectrumTable, type SpectrumTable } from './spectra.js';
import { trialTable, type TrialTable } from './trial.js';

/** All that an engine needs to run a task. Probabilities are integers here, so all engines decide alike. */
export interface ChainTables {
  readonly task: Task;
  /** The spins 1/2. A site of the lattice with spin S is 2S of them in a row. */
  readonly sites: number;
  /** Their ordering signs. */
  readonly sublattice: Int8Array;
  /** Whether all operators are turns between the two sublattices, so that loops run up on one and down on the other. */
  readonly alternates: boolean;
  /** The direction, up or down, that counts as forwards on each site: `sublattice` if loops alternate, and else +1. */
  readonly gauge: Int8Array;
  /** If some spin is above 1/2: the first spin 1/2 of each site of the lattice, and then the number of all. */
  readonly firstHalves?: Uint32Array;
  readonly bonds: BondTable;
  /** The most operators that a string may hold. */
  readonly capacity: number;
  /** The number of candidates per sweep, with mean β Σ_b |J_b|/2. Always 0 for `power`. */
  readonly candidates: PoissonTable;
  /** Unless the string is closed by a trace. */
  readonly trial?: TrialTable;
  readonly probes: readonly Probe[];
  /** Rewired tasks only. */
  readonly places?: PlaceTable;
  /** Thermal tasks that measure correlations only. */
  readonly spectra?: SpectrumTable;
}

/** A loop's winding is kept in 16 signed bits. This bound on its mean square leaves twelve standard deviations. */
const MAX_SQUARED_WINDING = (2 ** 15 / 12) ** 2;

/** Builds a task's tables. Throws an `InputError` for a task that the method cannot do. */
export function buildTables(task: Task): ChainTables {
  validateTask(task);
  checkStringLength(task);
  const lattice = buildLattice(task.model);
  if (task.kind === 'thermal') checkWindingRange(lattice, task.beta);
  const fault = isTrace(task) ? lockFault(lattice) : valenceBondFault(lattice);
  if (fault) throw new InputError(fault);
  const { firstHalves, ...ofLattice } = (task.model.cell.graph ? graphTables : latticeTables)(lattice);
  return {
    task,
    ...ofLattice,
    ...(chainShape(task.model).isMatched && { firstHalves }),
    capacity: stringCapacity(task),
    candidates: poissonTable(task.kind === 'power' ? 0 : (lengthOf(task) * lattice.totalCoupling) / 2),
    trial: isTrace(task) ? undefined : trialTable(lattice),
    probes: probesOf(task, lattice, ofLattice.gauge),
    places: task.kind === 'thermal' ? placeTable(task, lattice) : undefined,
    spectra: task.kind === 'thermal' ? spectrumTable(task, lattice) : undefined,
  };
}

function latticeTables(lattice: Lattice) {
  const { sites, alternates } = chainShape(lattice.model);
  const firstHalves = new Uint32Array(startsOf(lattice.halves));
  const sublattice = new Int8Array(sites);
  for (let site = 0, half = 0; site < lattice.sites; site++)
    while (half < firstHalves[site + 1]) sublattice[half++] = lattice.sublattice[site];
  const gauge = alternates ? sublattice : new Int8Array(sites).fill(1);
  return { sites, sublattice, alternates, gauge, firstHalves, bonds: bondTable(lattice, firstHalves) };
}

/** A graph's layout is remembered, and sorting a million couplings takes a while. */
const graphTables = remembered(latticeTables);

/** The stiffness is at most the kinetic term, so Σ_loops w² = 4⟨W²⟩ ≤ 2β Σ_b |J_b| (offset_b/L)². */
function checkWindingRange({ model, cells, halves }: Lattice, beta: number): void {
  for (const [axis, length] of model.size.entries()) {
    if (model.boundary[axis] === 'open') continue;
    const kinetic = model.cell.bonds.reduce(
      (sum, { from, to, offset, coupling }) =>
        sum + Math.abs(coupling) * halves[from] * halves[to] * (offset[axis] / length) ** 2,
      0,
    );
    const limit = MAX_SQUARED_WINDING / (2 * cells * kinetic);
    if (beta > limit) {
      throw new InputError(
        `On this lattice β is limited to ${limit.toPrecision(3)}, to keep winding numbers in range.`,
      );
    }
  }
}
