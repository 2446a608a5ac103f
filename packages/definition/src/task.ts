import type { Model } from '@magnon/lattice';
import { latticeOf, openContext, type Surroundings } from './context.js';
import type { Simulation } from './definition.js';
import type { Written } from './document.js';
import { readInput, writeValues } from './parameters/input.js';
import type { RawInput } from './parameters/parameter.js';
import { samplingParameters, settingsOf, writeSettings } from './parameters/sampling.js';
import type { PreparedTask } from './task-state.js';

/** Checks a simulation's input, the sampling parameters included, and samples nothing. Throws an `InputError`. */
export function taskOf(
  simulation: Simulation,
  input: RawInput,
  surroundings: Surroundings = {},
): PreparedTask {
  const { context, doubts } = openContext(input, surroundings);
  const values = readInput(simulation.parameters, input, context.warn);
  const settings = settingsOf(readInput(samplingParameters, input), simulation.defaultSeconds);
  const { method, parameters: chosen } = simulation.prepare(values, context);
  const written = { ...writeValues(simulation.parameters, values), ...chosen };
  const family = latticeOf(simulation.parameters, values, written, context);
  const model = family?.modelAt(1);
  const sampled = Object.entries(written)
    .map(([name, value]) => [name, (simulation.parameters[name]?.sampling ?? (() => value))(value)] as const)
    .filter(([, value]) => value !== undefined);
  return {
    command: simulation.name,
    parameters: { ...written, ...writeSettings(settings) },
    identity: {
      ...Object.fromEntries(sampled),
      // A lattice is known by its cell, so that an edit to its file counts as a change and a move of the file does not.
      ...(model && {
        lattice: family?.cell ? [model.cell.vectors, model.cell.sites, model.cell.bonds] : model.cell.name,
        g: written.g ?? 1,
        boundary: model.boundary.join(),
      }),
    },
    method,
    settings,
    sweepCost: model && sweepCostOf(written, model),
    cell: family?.cell,
    doubts: [...doubts],
  };
}

/** A string has about β operators per bond, and a method that chooses β takes it in proportion to the length. */
function sweepCostOf({ size, sizes = size, beta }: Written, { cell }: Model): number | undefined {
  const costs = [sizes].flat().map((shape) => {
    const sides = String(shape).split('x').map(Number);
    const cells =
      sides.length === 1 ? sides[0] ** cell.vectors.length : sides.reduce((product, side) => product * side);
    return cell.bonds.length * cells * (1 + (typeof beta === 'number' ? beta : sides[0]));
  });
  return costs.reduce((sum, cost) => sum + cost, 0) || undefined;
}
