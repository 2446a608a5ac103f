// A result is written once, as a schema. That checks a stored result, and `Fields` gives the type of a new one.
import * as z from 'zod/mini';
import type { Estimate } from './estimate.js';

/** What a schema carries if the analysis writes another type than its fields spell out. It is never set. */
export interface Writes<Value> {
  readonly written: Value;
}

/** Marks a schema as that of a type which it checks only in part, such as a text that is one of a few names. */
export const writtenAs =
  <Value>() =>
  <Schema extends z.ZodMiniType>(schema: Schema) =>
    schema as Schema & Writes<Value>;

/** The schema of an interface that extends its `Fields`. Other results then show that interface by its name. */
export const named =
  <Value>() =>
  <Shape extends z.core.$ZodShape>(shape: Shape) =>
    writtenAs<Value>()(z.object(shape));

/** A field that the analysis always writes, but that a stored result may lack. */
export const lenient = <Schema extends z.ZodMiniType>(schema: Schema) =>
  writtenAs<Written<Schema>>()(z.optional(schema));

/** A number of a result. JSON writes one that is not finite as null. Such a point is not drawn. */
export const number = z.pipe(
  z.custom<number | null>((value) => value === null || typeof value === 'number', 'is not of type number'),
  z.transform((value) => value ?? NaN),
);
/** A list of numbers. */
export const numbers = z.array(number);
/** A list of texts. */
export const texts = z.array(z.string());
/** A value with its errors. */
export const estimate = named<Estimate>()({ mean: number, error: number, systematic: z.optional(number) });

/** A list that must hold something. */
export const some = <Item extends z.ZodMiniType>(item: Item) =>
  z.array(item).check(z.minLength(1, 'is empty'));

/** What the analysis writes for a schema. */
export type Written<Schema> =
  Schema extends Writes<infer Value>
    ? Value
    : Schema extends { def: { innerType: infer Inner } }
      ? Written<Inner>
      : Schema extends { def: { element: infer Item } }
        ? readonly Written<Item>[]
        : Schema extends { def: { valueType: infer Item } }
          ? Readonly<Record<string, Written<Item>>>
          : Schema extends { shape: object }
            ? { [Key in keyof Fields<Schema>]: Fields<Schema>[Key] }
            : z.output<Schema>;

type IsOptional<Schema> =
  Schema extends Writes<unknown> ? false : Schema extends { def: { type: 'optional' } } ? true : false;

/** The fields that the analysis writes for the schema of an object, with their comments. */
export type Fields<Schema extends { shape: object }, Shape = Schema['shape']> = {
  readonly [Key in keyof Shape as IsOptional<Shape[Key]> extends true ? never : Key]: Written<Shape[Key]>;
} & {
  readonly [Key in keyof Shape as IsOptional<Shape[Key]> extends true ? Key : never]?: Written<Shape[Key]>;
};
