// A program that type-checks against a release still does. tools/list-surface.ts kept each release's declarations.
import { readdirSync, readFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { brotliDecompressSync } from 'node:zlib';
import { beforeAll, expect, test } from 'vitest';
import { compile } from '../../tools/surface/declarations.js';
import { breaksOf } from '../../tools/surface/signatures.js';

const read = (name) => readFileSync(new URL(name, import.meta.url));
const releases = readdirSync(new URL('.', import.meta.url))
  .filter((name) => name.endsWith('.json'))
  .map((name) => name.replace('.json', ''));

/** A made-up release, and changes to it with the breaks that each should show. */
const TOY = `
  export interface Options { size: number | string; seed?: number }
  export interface Result { mean: number; error?: number; sizes: { beta: number }[] }
  export declare function run(options: Options, label?: string, listen?: (part: number) => void): Promise<Result>;
  export declare class Chain { #private; advance(sweeps: number | bigint): void }`;
const CHANGES = [
  ['=> void)', '=> void, more?: number)', []],
  ['seed?: number', 'seed?: number | string; more?: number', []],
  ['error?: number', 'error: number; more: string', []],
  ['(part: number)', '(part: number, whole: number)', []],
  [', listen?: (part: number) => void', '', ['run(listen) is gone']],
  ['label?: string', 'label: string', ['run(label) is newly required', 'run(label) was']],
  ['number | bigint)', 'number | bigint, more: number)', ['Chain().advance(more) is newly required']],
  ['seed?: number', 'seed: number', ['run(options).seed was']],
  ['seed?: number', 'seed?: number; more: number', ['run(options).more is newly required']],
  ['; seed?: number', '', ['Options.seed is gone', 'run(options).seed is gone']],
  ['number | string', 'number', ['run(options).size was string | number, and is number']],
  ['number | bigint', 'number', ['Chain().advance(sweeps) was']],
  ['(part: number)', '(part: string)', ['run(listen)(part) was']],
  ['mean: number', 'mean?: number', ['run().mean was']],
  [' error?: number;', '', ['Result.error is gone', 'run().error is gone']],
  ['beta: number', 'size: number', ['Result.sizes[].beta is gone', 'run().sizes[].beta is gone']],
].map(([from, to, expected]) => ({ from, to, expected }));

let breaks;
beforeAll(() => {
  const files = { 'toy/old.d.ts': TOY };
  const groups = releases.map((release) => {
    const declared = JSON.parse(brotliDecompressSync(read(`${release}.types.br`)).toString());
    for (const [path, text] of Object.entries(declared)) files[`${release}/node_modules/${path}`] = text;
    return Object.keys(JSON.parse(read(`${release}.json`)).exports).flatMap((entry) => [
      [release, entry],
      ['.', entry],
    ]);
  });
  for (const [at, { from, to }] of CHANGES.entries()) {
    files[`toy/${at}.d.ts`] = TOY.replace(from, to);
    groups.push([
      ['toy', './old.js'],
      ['toy', `./${at}.js`],
    ]);
  }
  const { checker, modules } = compile(
    fileURLToPath(new URL('../..', import.meta.url)),
    files,
    groups.flat(),
  );
  breaks = groups.map(({ length }) =>
    breaksOf(
      checker,
      Array.from({ length: length / 2 }, () => modules.splice(0, 2)),
    ).flat(),
  );
});

test.each(releases)('every export of %s takes and gives what it did', (release) => {
  expect(breaks[releases.indexOf(release)]).toEqual([]);
});

test.each(CHANGES)('a change of $from to $to shows the breaks $expected', (change) => {
  const found = breaks[releases.length + CHANGES.indexOf(change)];
  expect(found.toSorted()).toEqual(change.expected.map((start) => expect.stringContaining(start)));
});
