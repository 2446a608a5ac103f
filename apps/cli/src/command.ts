import {
  parameter,
  types,
  type Definition,
  type Parameters,
  type RawInput,
  type Values,
} from '@magnon/definition';

export const ExitStatus = { done: 0, failed: 1, badInput: 2, stopped: 3 } as const;
export type ExitStatus = (typeof ExitStatus)[keyof typeof ExitStatus];

/** How a command was called. */
export interface Call {
  /** Its flags and arguments as they were typed. */
  readonly input: RawInput;
  /** The measurements that this program knows. */
  readonly definitions: readonly Definition[];
}

type Heading = Pick<Definition, 'name' | 'summary' | 'examples'>;

export interface Command<Own extends Parameters = Parameters> extends Heading {
  readonly parameters: Own;
  run(values: Values<Own>, call: Call): Promise<ExitStatus>;
}

export const defineCommand = <Own extends Parameters>(command: Command<Own>): Command<Own> => command;

/** An argument that names a file or a folder. */
export const pathArgument = (help: string) =>
  parameter(types.file, help, { positional: true, required: true });
