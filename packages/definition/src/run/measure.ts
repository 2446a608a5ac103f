import type { Findings } from '@magnon/driver';
import { suggestName } from '@magnon/readers';
import { latticeOf, openContext, writtenFor, type Surroundings } from '../context.js';
import type { Calculation, Definition, Simulation, Suite, Tools } from '../definition.js';
import { documentOf, type Document } from '../document.js';
import { hasResult } from '../job-document.js';
import { ParameterError, readInput, writeValues } from '../parameters/input.js';
import type { Input, Parameters, RawInput } from '../parameters/parameter.js';
import { samplingParameters } from '../parameters/sampling.js';
import type { Ending, Host } from './host.js';
import { engineOf, runSimulation } from './simulation.js';
import { runSuite } from './suite.js';

/** A run was stopped before it had a result. Its `ending` holds what was sampled. */
export class StoppedError extends Error {
  override readonly name = 'StoppedError';

  constructor(readonly ending: Ending) {
    super(ending.document.warnings.join(' '));
  }
}

/** A measurement's own parameters, and those of the sampling if it is a simulation. */
export function parametersOf(definition: Definition): Parameters {
  if (definition.kind !== 'simulation') return definition.parameters;
  const time = { ...samplingParameters.time, automatic: `${definition.defaultSeconds}s` };
  return { ...definition.parameters, ...samplingParameters, time };
}

/**
 * Runs a measurement in memory, and gives the document that the command prints with `--json`. Bad input throws an
 * `InputError`, and a stop that comes too early for any result a `StoppedError`.
 */
export async function measure<Own extends Parameters, Result extends Findings>(
  definition: Simulation<Own, Result>,
  input: NoInfer<Input<Own> & Input<typeof samplingParameters>>,
  host: Host,
): Promise<Document & Result>;
export async function measure<Own extends Parameters, Result extends Findings>(
  definition: Calculation<Own, Result> | Suite<Own, Result>,
  input: NoInfer<Input<Own>>,
  host?: Host,
): Promise<Document & Result>;
export async function measure(definition: Definition, input: RawInput, host: Host = {}): Promise<Document> {
  const names = Object.keys(parametersOf(definition));
  const unknown = Object.keys(input).find((name) => !names.includes(name));
  if (unknown)
    throw new ParameterError(unknown, `Unknown parameter "${unknown}". ${suggestName(unknown, names)}`);
  const ending = await runMeasurement(definition, input, host);
  if (ending.status === 'stopped' && !hasResult(ending.document)) throw new StoppedError(ending);
  return ending.document;
}

/** `measure` for an app: it takes any definition and input, ignores keys that it does not know, and gives the bins too. */
export function runMeasurement(definition: Definition, input: RawInput, host: Host = {}): Promise<Ending> {
  if (definition.kind === 'simulation') return runSimulation(definition, input, host);
  return definition.kind === 'suite'
    ? runSuite(definition, input, host)
    : runCalculation(definition, input, host);
}

/** Checks a calculation's input, and computes nothing. Throws an `InputError`. */
export function prepareCalculation(
  calculation: Calculation,
  input: RawInput,
  surroundings: Surroundings = {},
) {
  const { context, doubts } = openContext(input, surroundings);
  const values = readInput(calculation.parameters, input, context.warn);
  const prepared = calculation.prepare(values, context);
  const written = { ...writeValues(calculation.parameters, values), ...prepared.parameters };
  const family = latticeOf(calculation.parameters, values, written, context);
  return {
    parameters: writtenFor(family, written),
    doubts: [...doubts] as readonly string[],
    async run(tools: Tools): Promise<Ending> {
      const { parameters, ...result } = await prepared.compute(tools);
      const all = writtenFor(family, { ...written, ...parameters });
      const document = documentOf(calculation.name, all, { cell: family?.cell, ...result }, doubts);
      return { document, bins: [], status: calculation.fails?.(result) ? 'failed' : 'done' };
    },
  };
}

async function runCalculation(calculation: Calculation, input: RawInput, host: Host): Promise<Ending> {
  const { run } = prepareCalculation(calculation, input, host);
  host.onReady?.();
  return run({ engines: async () => [engineOf(host)], ...host });
}
