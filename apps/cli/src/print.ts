import { fstatSync, writeFileSync } from 'node:fs';
import { describeDevices, describeDocument, type Definition, type Document } from '@magnon/definition';
import { renderText, type TextOptions } from '@magnon/report/text';
import { ExitStatus } from './command.js';
import { explain } from './system-errors.js';

/** Results go to stdout. For a reader, the warnings follow the numbers. */
export function printResult(document: Document, text: string, json = false): void {
  if (json) return print(`${JSON.stringify(document, undefined, 2)}\n`);
  const footer = [
    describeDevices(document) ?? [],
    document.warnings.map((warning) => `Warning: ${warning}`),
  ].flat();
  print(`${[text.trimEnd(), footer.join('\n')].filter(Boolean).join('\n\n')}\n`);
}

/** Prints the result of a measurement or of a job, as its definition describes it. */
export function printDescribed(
  document: Document,
  definitions: readonly Definition[],
  { json, markdown, details }: TextOptions & { json?: boolean },
): void {
  if (json) return printResult(document, '', true);
  let text;
  try {
    text = renderText(describeDocument(document, definitions), { markdown, details });
  } catch (error) {
    // A fault in a description must not cost the result.
    process.stderr.write(
      `error: The result is printed as JSON, since it cannot be described: ${explain(error)}\n`,
    );
    process.exitCode = ExitStatus.failed;
    return printResult(document, '', true);
  }
  if (markdown) process.stderr.write(document.warnings.map((warning) => `warning: ${warning}\n`).join(''));
  printResult(markdown ? { ...document, warnings: [] } : document, text);
}

/** Node's stream drops without a word what a file has no room for, once a first part has been written. */
function print(text: string): void {
  try {
    if (fstatSync(process.stdout.fd).isFile()) writeFileSync(process.stdout.fd, text);
    else process.stdout.write(text);
  } catch (error) {
    // The command goes on to store its result, and then fails.
    process.stdout.emit('error', error);
  }
}
