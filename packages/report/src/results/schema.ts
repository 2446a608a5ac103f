import * as z from 'zod/mini';

/** What was given is not a result that can be drawn. The message names the field at fault. */
export class DocumentError extends Error {
  override readonly name = 'DocumentError';
}

/** JSON writes a number that is not finite as null. Such a point is not drawn. */
export const number = z.pipe(
  z.custom<number | null>((value) => value === null || typeof value === 'number', 'expected number'),
  z.transform((value) => value ?? NaN),
);
export const numbers = z.array(number);
export const texts = z.array(z.string());
export const estimate = z.object({ mean: number, error: number, systematic: z.optional(number) });

/** A list that must hold something. */
export const some = <Item extends z.ZodMiniType>(item: Item) =>
  z.array(item).check(z.minLength(1, 'is empty'));

type Writable<Value> = { -readonly [Key in keyof Value]: Writable<Value[Key]> };

/** Marks a schema as that of an analysis result: it then compiles only while every such result passes it. */
export const schemaOf =
  <Result>() =>
  <Schema extends z.ZodMiniType>(
    schema: Schema & (Writable<Result> extends z.input<Schema> ? unknown : never),
  ): Schema =>
    schema;

/** A result, or a part of one, and where it stands in the document, such as `tasks[2].`. */
export interface Source {
  readonly value: unknown;
  readonly path: string;
}

/** The fields that a schema names. Others are ignored, so that a document may gain fields. */
export function read<Schema extends z.ZodMiniType>(
  schema: Schema,
  { value, path }: Source,
): z.output<Schema> {
  const { data, error } = z.safeParse(schema, value, { reportInput: true });
  if (!error) return data;
  const [issue] = error.issues;
  const field = `${path}${z.core.toDotPath(issue.path)}`.replace(/\.$/, '');
  const fault = issue.code === 'invalid_type' ? `expected ${issue.expected}` : issue.message;
  const problem =
    issue.input === undefined ? 'is missing' : fault.replace(/^expected (.*)/, 'is not of type $1');
  throw new DocumentError(`The field ${field} ${problem}.`);
}
