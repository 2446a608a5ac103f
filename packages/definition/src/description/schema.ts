import * as z from 'zod/mini';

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
