import {
  dashed,
  engineParameters,
  helpOf,
  outputParameters,
  samplingParameters,
  type Parameter,
} from '@magnon/definition';
import { measurements } from '@magnon/measurements';
import type { Command } from '../../apps/cli/src/command.js';
import { commandsOf } from '../../apps/cli/src/commands/index.js';

const OPENING = `# Parameters

This page lists the flags of every command. [Commands](commands.md) explains how to write their values. A flag of a
measurement is also a key of a [job file](jobs.md), without its dashes, and a property of the input in
[a program](packages.md), where \`--beta-ratio\` becomes \`betaRatio\`.`;

const SHARED = { Sampling: samplingParameters, Engine: engineParameters, Output: outputParameters };

type Entry = [name: string, parameter: Parameter];

function tableOf(entries: readonly Entry[]): string {
  const rows = entries.map(([name, parameter]) => {
    const flag = parameter.positional
      ? name.toUpperCase()
      : `--${dashed(name)} ${parameter.type.placeholder ?? ''}`;
    const cells = [`\`${flag.trim()}\``, helpOf(parameter).replace(/[*<]/g, '\\$&')];
    return `| ${cells.map((cell) => cell.replaceAll('|', '\\|')).join(' | ')} |`;
  });
  return ['| Flag | Meaning |', '| --- | --- |', ...rows].join('\n');
}

function describeCommand({ name, summary, examples, parameters }: Command): string[] {
  const groups = Object.entries(SHARED).filter(([, group]) =>
    Object.entries(group).every(([key, { help }]) => parameters[key]?.help === help),
  );
  const isShared = ([key, parameter]: Entry) =>
    groups.some(([, group]) =>
      Object.entries(group).some(([own, each]) => own === key && each === parameter),
    );
  const own = Object.entries(parameters).filter((entry) => !isShared(entry));
  const links = groups.map(([title]) => `[${title.toLowerCase()}](#${title.toLowerCase()}-flags)`);
  const shared =
    links.length > 0 ? ` It also takes the ${new Intl.ListFormat('en-GB').format(links)} flags.` : '';
  return [`## \`magnon ${name}\``, summary + shared, tableOf(own), ['```sh', ...examples, '```'].join('\n')];
}

/** The reference of all commands, from the definitions that also give their flags and their help. */
export const parametersPage = (): string =>
  [
    OPENING,
    ...commandsOf(measurements).flatMap(describeCommand),
    ...Object.entries(SHARED).flatMap(([title, group]) => [
      `## ${title} flags`,
      tableOf(Object.entries(group)),
    ]),
  ].join('\n\n');
