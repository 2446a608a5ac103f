import { InputError } from '@magnon/lattice';
import * as z from 'zod/mini';
import { toDotPath } from 'zod/v4/core';
import { errorAt, type UserFile } from './file.js';
import { readText } from './text/decode.js';
import { findName } from './text/names.js';

/** What `--json` prints. The command's own fields stand beside these. */
export interface ResultDocument {
  readonly format: 'magnon-result';
  readonly version: 1;
  readonly command: string;
  readonly parameters: Readonly<Record<string, unknown>>;
  readonly warnings: readonly string[];
}

/** What was given is not a result that can be used. The message names the field at fault. */
export class DocumentError extends InputError {
  override readonly name = 'DocumentError';
}

/** A result, or a part of one, and where it stands in the document, such as `tasks[2].`. */
export interface Source {
  readonly value: unknown;
  readonly path: string;
}

/** The fields that a schema names, or a `DocumentError`. Others are ignored, so that a document may gain fields. */
export function readFields<Schema extends z.ZodMiniType>(
  schema: Schema,
  { value, path }: Source,
): z.output<Schema> {
  const { data, error } = z.safeParse(schema, value, { reportInput: true });
  if (!error) return data;
  const [issue] = error.issues;
  const field = `${path}${toDotPath(issue.path)}`.replace(/\.$/, '');
  const fault = issue.code === 'invalid_type' ? `is not of type ${issue.expected}` : issue.message;
  throw new DocumentError(`The field ${field} ${issue.input === undefined ? 'is missing' : fault}.`);
}

const FORMAT = 'magnon-result';
const VERSION = 1;
export const MAX_RESULT_BYTES = 500e6;
/** Results are about ten levels deep. This is far below what would overflow the stack. */
const MAX_DEPTH = 64;

/** A command's name goes into the names of files. */
const task = z.object({
  command: z.string().check(z.regex(/^[a-z][a-z0-9-]*$/, 'is not the name of a command')),
  parameters: z.record(z.string(), z.unknown()),
});
const envelope = z.extend(task, {
  warnings: z.optional(z.array(z.string())),
  tasks: z.optional(z.array(task)),
});

const isDeeperThan = (levels: number, value: unknown): boolean =>
  typeof value === 'object' &&
  value !== null &&
  (levels === 0 || Object.values(value).some((inner) => isDeeperThan(levels - 1, inner)));

/** Throws a `DocumentError` unless the value has the fields that all results share. */
export function checkDocument(value: unknown): asserts value is ResultDocument {
  const { format, version } = Object(value) as Readonly<Record<string, unknown>>;
  if (format !== FORMAT)
    throw new DocumentError(`This is not a result of magnon: its format is not "${FORMAT}".`);
  if (version !== VERSION) {
    const advice = Number(version) > VERSION ? '; update magnon' : '';
    throw new DocumentError(
      `The result has version ${JSON.stringify(version)}, but this magnon reads version ${VERSION}${advice}.`,
    );
  }
  const deep = Object.entries(value as object).find(([, field]) => isDeeperThan(MAX_DEPTH - 1, field));
  if (deep) throw new DocumentError(`The field ${deep[0]} is nested more than ${MAX_DEPTH} levels deep.`);
  readFields(envelope, { value, path: '' });
}

/** The result in a JSON file. Throws an `InputError` that names the file and the cause. */
export function readResult(file: UserFile): ResultDocument {
  const text = readText(file, MAX_RESULT_BYTES);
  try {
    const document: unknown = JSON.parse(text);
    checkDocument(document);
    return document;
  } catch (error) {
    if (error instanceof SyntaxError)
      throw errorAt(file.path, undefined, `This is not valid JSON: ${error.message}.`);
    throw error instanceof DocumentError ? errorAt(file.path, undefined, error.message) : error;
  }
}

/** Parameters under the keys of a job file, where each named coupling has its own, such as `set.J2`. */
export const flatParameters = ({
  set,
  ...others
}: ResultDocument['parameters']): ResultDocument['parameters'] => ({
  ...others,
  ...Object.fromEntries(Object.entries(Object(set)).map(([name, value]) => [`set.${name}`, value])),
});

/** A task's parameters with every named coupling that it ran with, spelt as in its lattice file and given or not. */
export function parametersAsRun({
  parameters,
  cell,
}: Pick<ResultDocument, 'parameters'> & { cell?: unknown }): ResultDocument['parameters'] {
  const couplings = Object.entries(Object(Object(cell).parameters)).filter(
    ([name]) => name !== 'g' && !findName(name, [String(parameters.vary)]),
  );
  return couplings.length > 0 ? { ...parameters, set: Object.fromEntries(couplings) } : parameters;
}

/** A result of its own, or that of one task of a job. */
export type TaskResult = Pick<ResultDocument, 'command' | 'parameters'> & { readonly progress?: number };

/** The tasks of a job's document, or else the document itself. */
export const tasksOf = (document: ResultDocument): readonly TaskResult[] =>
  (document as { tasks?: TaskResult[] }).tasks ?? [document];
