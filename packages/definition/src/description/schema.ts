import type * as z from 'zod/mini';

type Writable<Value> = { -readonly [Key in keyof Value]: Writable<Value[Key]> };

/** Marks a schema as that of an analysis result: it then compiles only while every such result passes it. */
export const schemaOf =
  <Result>() =>
  <Schema extends z.ZodMiniType>(
    schema: Schema & (Writable<Result> extends z.input<Schema> ? unknown : never),
  ): Schema =>
    schema;
