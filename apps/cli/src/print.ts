import { fstatSync, writeFileSync } from 'node:fs';
import { describeDevices, describeDocument, type Definition, type Document } from '@magnon/definition';
import { renderText } from '@magnon/report/text';

/** Results go to stdout. For a reader, the warnings follow the numbers. */
export function printResult(document: Document, text: string | (() => string), json = false): void {
  if (json) return print(`${JSON.stringify(document, undefined, 2)}\n`);
  const footer = [
    describeDevices(document) ?? [],
    document.warnings.map((warning) => `Warning: ${warning}`),
  ].flat();
  const body = (typeof text === 'string' ? text : text()).trimEnd();
  print(`${[body, footer.join('\n')].filter(Boolean).join('\n\n')}\n`);
}

/** Prints the result of a measurement or of a job, as its definition describes it. */
export function printDescribed(
  document: Document,
  definitions: readonly Definition[],
  { json, markdown }: { json?: boolean; markdown?: boolean },
): void {
  const text = () => renderText(describeDocument(document, definitions), { markdown });
  if (markdown) process.stderr.write(document.warnings.map((warning) => `warning: ${warning}\n`).join(''));
  printResult(markdown ? { ...document, warnings: [] } : document, text, json);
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
