import type { JobTask } from '@magnon/campaign';
import type { Settings } from '@magnon/driver';
import type { UnitCell } from '@magnon/lattice';
import { cellOf, isCustom } from '../cell.js';
import type { Measurement, Simulation } from '../command.js';
import { parseOptions, type RawOptions } from '../flags/flag.js';
import { latticeFlags, modelFamily } from '../flags/model.js';
import { samplingFlags, settingsOf } from '../flags/sampling.js';

/** Flags that change what is made of the bins, but not what is sampled. They may change under existing data. */
export const ANALYSIS_KEYS: readonly string[] = ['form'];

export interface CommandTask extends JobTask {
  readonly describe: Measurement['describe'];
  /** That of a lattice file. */
  readonly cell?: object;
}

/** A simulating command with these flags, as a task of a job. `source` is as for its `prepare`. */
export async function taskOf(
  simulation: Simulation,
  raw: RawOptions,
  source: string | UnitCell,
  name?: string,
): Promise<CommandTask> {
  const options = parseOptions(simulation.flags, raw);
  const settings = settingsOf(parseOptions(samplingFlags, raw), simulation.defaultSeconds);
  const { method, parameters, describe } = await simulation.prepare(options, source);

  // A lattice is known by its cell, so that an edit to its file counts as a change and a move of the file does not.
  // A command may have its own default lattice and g, or take several g.
  const [g] = [parameters.g].flat() as (number | undefined)[];
  const lattice = {
    ...parseOptions(latticeFlags, { boundary: raw.boundary }),
    lattice: parameters.lattice as string | undefined,
    g,
  };
  const { cell, boundary } = (await modelFamily(lattice, source))(1);
  const given = Object.entries(parameters).filter(([, value]) => value !== undefined);
  const identity = Object.entries({
    ...options,
    ...Object.fromEntries(given),
    lattice: isCustom(parameters) ? [cell.vectors, cell.sites, cell.bonds] : cell.name,
    g: parameters.g ?? 1,
    boundary: boundary.join(),
    // The two estimators read the same correlations.
    ...(parameters.method === 'ratio' && { method: 'fit' }),
  });
  return {
    command: simulation.name,
    name,
    parameters: { ...parameters, ...settingParameters(settings) },
    identity: Object.fromEntries(identity.filter(([key]) => !ANALYSIS_KEYS.includes(key))),
    method,
    settings,
    sweepCost: sweepCostOf(parameters, cell.bonds.length, cell.vectors.length),
    describe,
    cell: await cellOf(parameters, source),
  };
}

/** The settings as job keys. */
export const settingParameters = ({ seed, chains, budget, thermalization, rewire }: Settings) => ({
  seed,
  chains,
  ...('sweeps' in budget ? budget : { time: `${budget.seconds}s` }),
  thermalization,
  rewire,
});

/** A string has about β operators per bond, and a method that chooses β takes it in proportion to the length. */
function sweepCostOf(
  { size, sizes = size, beta }: Measurement['parameters'],
  bondsPerCell: number,
  dimensions: number,
): number | undefined {
  const costs = [sizes].flat().map((shape) => {
    const sides = String(shape).split('x').map(Number);
    const cells =
      sides.length === 1 ? sides[0] ** dimensions : sides.reduce((product, side) => product * side);
    return bondsPerCell * cells * (1 + (typeof beta === 'number' ? beta : sides[0]));
  });
  return costs.reduce((sum, cost) => sum + cost, 0) || undefined;
}
