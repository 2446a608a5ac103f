import type { Findings, Method } from '@magnon/driver';
import type { UnitCell } from '@magnon/lattice';
import type { Flags, Options, RawOptions } from './flags/flag.js';

export const ExitStatus = { done: 0, failed: 1, badInput: 2, stopped: 3 } as const;
export type ExitStatus = (typeof ExitStatus)[keyof typeof ExitStatus];

interface Described<Given extends Flags> {
  readonly name: string;
  readonly description: string;
  /** Whole command lines, shown in the help. */
  readonly examples: readonly string[];
  readonly flags: Given;
}

export interface Command<Given extends Flags = Flags> extends Described<Given> {
  /** Positional arguments, such as `<job>`, with their descriptions. */
  readonly arguments?: Readonly<Record<string, string>>;
  run(options: Options<Given>, positionals: readonly string[], raw: RawOptions): Promise<ExitStatus>;
}

/**
 * A command that samples. It only says what to measure: the flags for sampling, engines and output are added to its
 * own, and it runs alike from the command line and from a job file.
 */
export interface Simulation<Given extends Flags = Flags> extends Described<Given> {
  /** The budget when neither sweeps nor a time is given. */
  readonly defaultSeconds: number;
  /** Checks the options, and samples nothing. `source` is the folder of a lattice file, or the cell that it held. */
  prepare(options: Options<Given>, source: string | UnitCell): Promise<Measurement>;
}

export interface Measurement<Result extends Findings = Findings> {
  readonly method: Method<Result>;
  /** The command's own flags with their defaults filled in, as job keys: enough to repeat the run. */
  readonly parameters: Readonly<Record<string, unknown>>;
  /** The result for a reader, without its list of warnings. */
  describe(result: Result): string;
}

export const defineCommand = <Given extends Flags>(command: Command<Given>): Command<Given> => command;
export const defineSimulation = <Given extends Flags>(simulation: Simulation<Given>): Simulation<Given> =>
  simulation;
export const defineMeasurement = <Result extends Findings>(measurement: Measurement<Result>): Measurement =>
  measurement;
