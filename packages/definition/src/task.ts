import { halvesOf, remembered, siteValues, type Model } from '@magnon/lattice';
import { flatParameters, type StoredGraph } from '@magnon/readers';
import { sha256 } from '@noble/hashes/sha2';
import { bytesToHex, utf8ToBytes } from '@noble/hashes/utils';
import { latticeOf, openContext, writtenFor, type Surroundings } from './context.js';
import type { Simulation } from './definition.js';
import type { Written } from './document.js';
import type { Family } from './family.js';
import { checkDisorderSeed } from './parameters/disorder.js';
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
  checkDisorderSeed(values);
  const all = { ...writeValues(simulation.parameters, values), ...chosen };
  const family = latticeOf(simulation.parameters, values, all, context);
  const written = writtenFor(family, all);
  const sampled = Object.entries(written)
    .map(([name, value]) => [name, (simulation.parameters[name]?.sampling ?? (() => value))(value)] as const)
    .filter(
      ([name, value]) => value !== undefined && !(family && (name === 'set' || value === UNSAID[name])),
    );
  return {
    command: simulation.name,
    parameters: { ...written, ...writeSettings(settings) },
    identity: { ...Object.fromEntries(sampled), ...(family && latticeIdentity(family, written)) },
    method,
    settings,
    sweepCost: family && sweepCostOf(written, family.modelAt(1)),
    cell: family?.cell,
    doubts: [...doubts],
  };
}

/** A task is the same with these values as without. */
const UNSAID: Written = { spin: 0.5, delta: 1, field: 0, singleIon: 0 };

const digestOf = remembered(({ edges, fields, singleIons }: StoredGraph) => {
  const lists = fields || singleIons ? JSON.stringify([fields, singleIons]) : '';
  return bytesToHex(sha256(utf8ToBytes(edges + lists)));
});

/**
 * A lattice is known by its cell, so that an edit to its file counts as a change and a move of the file does not. Each
 * named coupling is known by its value, whether that is given or a default.
 */
function latticeIdentity({ cell: stored, couplings = {}, modelAt }: Family, written: Written): Written {
  if (stored && 'edges' in stored) {
    const terms: Record<Exclude<keyof StoredGraph, 'name' | 'edges' | 'fields' | 'singleIons'>, unknown> = {
      spin: stored.spin,
      delta: stored.delta,
      field: stored.field,
      singleIon: stored.singleIon,
    };
    return { lattice: digestOf(stored), ...terms };
  }
  const { cell, boundary } = modelAt(1);
  const { name, vectors, sites } = cell;
  const { g = 1, ...set } = couplings;
  const bonds = cell.bonds.map((bond, at) => {
    const { coupling, jz } = stored?.bonds[at] ?? {};
    // The Δ of such a bond follows the names.
    if (jz !== undefined && [coupling, jz].some((value) => typeof value === 'string'))
      return stored?.bonds[at];
    return typeof coupling === 'string' && coupling !== 'g' ? { ...bond, coupling } : bond;
  });
  const lattice = stored ? [vectors, sites, bonds, ...siteValues(stored)] : name;
  const shifts = stored && { field: stored.field, singleIon: stored.singleIon };
  return { lattice, g: written.g ?? g, ...flatParameters({ set }), ...shifts, boundary: boundary.join() };
}

/**
 * A string has about β operators for each pair of spins 1/2 that a bond joins, and a method that chooses β takes it in
 * proportion to the length.
 */
function sweepCostOf({ size, sizes = size, beta }: Written, { cell }: Model): number | undefined {
  const pairs = cell.bonds.reduce((sum, { from, to }) => sum + halvesOf(cell, from) * halvesOf(cell, to), 0);
  const costs = [cell.graph ? 1 : sizes].flat().map((shape) => {
    const sides = String(shape).split('x').map(Number);
    const cells =
      sides.length === 1 ? sides[0] ** cell.vectors.length : sides.reduce((product, side) => product * side);
    return pairs * cells * (1 + (typeof beta === 'number' ? beta : sides[0]));
  });
  return costs.reduce((sum, cost) => sum + cost, 0) || undefined;
}
