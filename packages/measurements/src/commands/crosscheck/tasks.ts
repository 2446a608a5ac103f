import {
  correlatorColumns,
  countReconnections,
  ENERGY_COLUMN,
  expectedOperators,
  FIXED_POINT,
  spectrumColumn,
  spectrumNames,
  spectrumShape,
  ThermalColumn,
  type Task,
  type ThermalTask,
} from '@magnon/engine';
import {
  formatMomentum,
  InputError,
  orderingMomentum,
  validateMomentum,
  type Lattice,
  type Momentum,
} from '@magnon/lattice';

export const kinds = ['thermal', 'power', 'exponential', 'trace', 'correlations'] as const;
export type Kind = (typeof kinds)[number];

/** A column of a bin, times a constant. */
export interface Quantity {
  readonly name: string;
  readonly column: number;
  readonly scale: number;
}

const GRID = { margin: 2, window: 4, lags: 2 };
const STEPS = 2 * GRID.margin + GRID.window;

/** A task that measures all that its kind can. Projectors get a string as long as the thermal one at this β. */
export function taskOf(kind: Kind, lattice: Lattice, beta: number): Task {
  const { model } = lattice;
  const thermal: Task = { kind: 'thermal', model, beta, measure: 'all', moments: true };
  if (kind === 'thermal') return thermal;
  if (kind === 'correlations')
    return { kind: 'thermal', model, beta, measure: 'winding', correlations: true };
  const step = kind === 'power' ? Math.ceil(expectedOperators(thermal) / STEPS) : beta / STEPS;
  const steps = model.size[0] > 1 ? [0, 1] : [0];
  const momenta = steps.map((step) => orderingMomentum(lattice, step)).filter((k) => hasWeight(lattice, k));
  if (kind !== 'trace') return { kind, model, step, ...GRID, momenta };
  return { kind: 'exponential', trace: true, model, step, ...GRID, margin: 0, window: STEPS, momenta };
}

function hasWeight(lattice: Lattice, momentum: Momentum): boolean {
  try {
    validateMomentum(lattice, momentum);
    return true;
  } catch (error) {
    if (error instanceof InputError) return false;
    throw error;
  }
}

/** What is compared between independent seeds. */
export function quantitiesOf(task: Task, lattice: Lattice): Quantity[] {
  if (task.kind === 'thermal') {
    if (task.correlations) return spectrumQuantities(task);
    return [
      { name: 'operators', column: ThermalColumn.order, scale: 1 },
      { name: 'windingX2', column: ThermalColumn.windingX, scale: 1 / 4 },
      { name: 'windingTau2', column: ThermalColumn.windingTau, scale: 1 / 4 },
      { name: 'structureFactor', column: ThermalColumn.staggered, scale: 1 / 4 / lattice.sites },
      { name: 'susceptibilityQ', column: ThermalColumn.waveX, scale: task.beta / FIXED_POINT },
      { name: 'structureFactorX', column: ThermalColumn.secondMoment, scale: 1 / 4 / lattice.sites },
      ...rewiredQuantities(task, lattice.sites),
    ];
  }
  const correlations = task.momenta.flatMap((momentum, index) =>
    [0, 1].map((lag) => ({
      name: `correlation at ${formatMomentum(lattice, momentum)}, lag ${lag}`,
      column: correlatorColumns(task, index).correlation + lag,
      scale: 1 / FIXED_POINT,
    })),
  );
  const name = task.kind === 'power' ? 'antiparallel draws' : 'operators';
  return [{ name, column: ENERGY_COLUMN, scale: 1 }, ...correlations];
}

function spectrumQuantities(task: ThermalTask): Quantity[] {
  const last = spectrumColumn(task) + spectrumNames.length * (spectrumShape(task.model).terms - 1);
  return spectrumNames.map((name, at) => ({
    name: `last term of the ${name} spectrum`,
    column: last + at,
    scale: 1 / FIXED_POINT,
  }));
}

function rewiredQuantities({ rewire, beta }: ThermalTask, sites: number): Quantity[] {
  if (!rewire) return [];
  const scale = 1 / 4 / countReconnections(rewire);
  return [
    { name: 'rewired windingX2', column: ThermalColumn.rewiredX, scale },
    { name: 'rewired windingTau2', column: ThermalColumn.rewiredTau, scale },
    { name: 'rewired susceptibilityQ', column: ThermalColumn.rewiredWaveX, scale: beta / FIXED_POINT },
    ...(rewire.moments
      ? [{ name: 'rewired structureFactorX', column: ThermalColumn.rewiredSecond, scale: scale / sites }]
      : []),
  ];
}
