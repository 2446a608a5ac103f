import {
  dashed,
  prepareCalculation,
  prepareSuite,
  readInput,
  repeatOf,
  taskOf,
  writeValues,
  type Definition,
  type RawInput,
  type Written,
} from '@magnon/definition';
import { InputError } from '@magnon/lattice';
import { memoryFiles, openOnce, type Files } from '@magnon/readers';
import { stringify } from 'smol-toml';
import { definitionOf, landing } from '../catalogue.js';
import type { Sketch } from '../lattice/plane.js';
import { sketchOf } from '../lattice/sketch.js';
import { browserParameters, needsEngines, type Request } from '../parameters.js';
import { filesOf } from './files.js';

/** What is known of a form before it is run. */
export interface Checked {
  /** What is wrong with it, and the field at fault if one is. */
  readonly fault?: { readonly key?: string; readonly message: string };
  readonly doubts?: readonly string[];
  readonly sketch?: Sketch;
  readonly command?: string;
  /** The text of a job file, which only a simulation has. */
  readonly job?: string;
}

export async function checkRequest({ name, input, files }: Request): Promise<Checked> {
  const definition = definitionOf(name) ?? landing;
  return checkInput(definition, input, await filesOf(files));
}

/** Checks a form's input as the command would, and samples nothing. */
export async function checkInput(
  definition: Definition,
  input: RawInput,
  given = memoryFiles(),
): Promise<Checked> {
  const files = openOnce(given);
  try {
    const { parameters, doubts } = await prepare(definition, input, files);
    const ofEngine = needsEngines(definition) ? browserParameters : {};
    const written = { ...parameters, ...writeValues(ofEngine, readInput(ofEngine, input)) };
    const positional = Object.keys(definition.parameters).filter(
      (key) => definition.parameters[key].positional,
    );
    return {
      doubts,
      sketch: sketchOf(definition.parameters, parameters, files),
      command: repeatOf(definition.name, written, positional)?.command,
      job: definition.kind === 'simulation' ? jobFileOf(definition.name, written) : undefined,
    };
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    const fault = { key: error.key, message: error.message };
    return { fault, sketch: sketchOf(definition.parameters, input, files) };
  }
}

/** The input with its defaults, as a result would hold it. */
async function prepare(definition: Definition, input: RawInput, files: Files) {
  if (definition.kind === 'simulation') return taskOf(definition, input, { files });
  if (definition.kind === 'suite')
    return { ...(await prepareSuite(definition, input, { files })), doubts: [] };
  return prepareCalculation(definition, input, { files });
}

function jobFileOf(command: string, parameters: Written): string {
  const keys = Object.entries({ command, ...parameters }).filter(([, value]) => value !== undefined);
  return stringify(Object.fromEntries(keys.map(([name, value]) => [dashed(name), value])));
}
