// A program that was written against a release keeps working. tools/list-surface.ts wrote the lists, once.
import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { loadJob } from '@magnon/campaign';
import { dashed } from '@magnon/definition';
import { measurements } from '@magnon/measurements';
import { describe, expect, test } from 'vitest';
import { commandsOf } from '../../apps/cli/src/commands/index.js';
import { call, enterScratch } from '../../apps/cli/test/call.js';
import { exportsOf } from '../../tools/surface/exports.js';
import { fieldsOf } from '../../tools/surface/fields.js';

const lists = readdirSync(new URL('.', import.meta.url)).filter((name) => name.endsWith('.json'));
const simulations = measurements.filter(({ kind }) => kind === 'simulation').map(({ name }) => name);
const missing = (released, now = []) => released.filter((name) => !now.includes(name));
/** A row that agrees has no note, in the release too, and a fast machine gets that far. reproduce.test.ts has a row with one. */
const SPEED_DEPENDENT = ['rows[].note: string'];

/** Runs a command line in this process. */
function callLine(line) {
  const [head, ...flags] = line.split(' --');
  const [name, ...positionals] = head.split(' ');
  const camelCased = (flag) => flag.replace(/-(\w)/g, (_, letter) => letter.toUpperCase());
  const entries = flags
    .map((flag) => flag.split(' '))
    .map(([flag, value = true]) => [camelCased(flag), value]);
  return call(name, positionals, Object.fromEntries(entries));
}

const exported = exportsOf(fileURLToPath(new URL('../..', import.meta.url)));
/** The fields that each line gives today. The releases share most of their lines. */
const found = new Map();

describe.each(lists)('%s', (list) => {
  const released = JSON.parse(readFileSync(new URL(list, import.meta.url), 'utf8'));

  test.each(Object.entries(released.exports))('%s has all its exports', (entry, names) => {
    expect(missing(names, exported[entry])).toEqual([]);
  });

  test.each(Object.entries(released.flags))('%s has all its flags', (command, flags) => {
    const { parameters } = commandsOf(measurements).find(({ name }) => name === command);
    const named = Object.keys(parameters).filter((name) => !parameters[name].positional);
    expect(missing(flags, named.map(dashed))).toEqual([]);
  });

  test.each(simulations.filter((name) => name in released.flags))(
    'a job of %s has all its keys',
    (command) => {
      enterScratch();
      // An empty list is refused only once its key is known.
      for (const key of [...released.flags[command], 'checkpoint-interval']) {
        writeFileSync('job.toml', `command = "${command}"\n${key} = []`);
        expect(() => loadJob('job.toml')).toThrow(`The list for "${key}" is empty`);
      }
    },
  );

  test('every document has all its fields, of the same types', async () => {
    enterScratch();
    for (const [name, text] of Object.entries(released.files)) writeFileSync(name, text);
    for (const [line, fields] of Object.entries(released.fields)) {
      if (!found.has(line)) found.set(line, fieldsOf(await callLine(line)));
      expect.soft(missing(fields, [...found.get(line), ...SPEED_DEPENDENT]), line).toEqual([]);
    }
  });
});
