import * as z from 'zod/mini';
import type { Content, Section } from '../page/section.js';
import { describeModel, repeatOf, textOf, type Parameters } from './command.js';
import { exactContent } from './exact.js';
import { sampleContent } from './sample.js';
import { DocumentError, read, texts, type Source } from './schema.js';
import { windingContent } from './winding.js';

const FORMAT = 'magnon-result';
const VERSION = 1;

/** By the command, and for `velocity` its method. */
const READERS = new Map<string, (source: Source, parameters: Parameters) => Content>([
  ['sample', sampleContent],
  ['exact', exactContent],
  ['velocity --method winding', windingContent],
]);

const envelope = z.object({
  command: z.string(),
  parameters: z.record(z.string(), z.unknown()),
  warnings: texts,
});

/** What the report of a result document shows. */
export function readDocument(value: unknown): Section {
  const { format, version } = Object(value) as Readonly<Record<string, unknown>>;
  if (format !== FORMAT)
    throw new DocumentError(`This is not a magnon result: its format is not "${FORMAT}".`);
  if (version !== VERSION) {
    const advice = Number(version) > VERSION ? '; update magnon' : '';
    throw new DocumentError(
      `The result has version ${textOf(version)}, and only ${VERSION} can be read${advice}.`,
    );
  }
  return sectionOf({ value, path: '' });
}

function sectionOf(source: Source): Section {
  const { command, parameters, warnings } = read(envelope, source);
  const kind = command === 'velocity' ? `velocity --method ${textOf(parameters.method)}` : command;
  const reader = READERS.get(kind);
  if (!reader)
    throw new DocumentError(`There is no report for "${kind}", only for ${[...READERS.keys()].join(', ')}.`);
  const content = reader(source, parameters);
  const model = describeModel(parameters);
  return {
    ...content,
    name: command,
    title: model ? `${content.subject}: ${model}` : content.subject,
    warnings,
    repeat: repeatOf(command, parameters),
  };
}
