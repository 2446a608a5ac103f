import { cpSync, existsSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { run } from './programs.js';

/** Something in the bundle that is not magnon's own, with the files or folders that hold its licence. */
export interface Part {
  readonly name: string;
  readonly version: string;
  readonly license: string;
  readonly source: string;
  readonly texts: readonly string[];
}

interface Package {
  readonly name: string;
  readonly version: string;
  readonly license: string;
}

const list = (folder: string) =>
  existsSync(folder) ? readdirSync(folder).map((name) => join(folder, name)) : [];

/** The packages of a conda environment. */
export function condaParts(folder: string): Part[] {
  const records = list(join(folder, 'conda-meta')).filter((path) => path.endsWith('.json'));
  return records.map((path) => {
    const record = JSON.parse(readFileSync(path, 'utf8')) as Package & { extracted_package_dir: string };
    const { name, version, license, extracted_package_dir: unpacked } = record;
    const texts = ['info/licenses', 'share/licenses'].flatMap((place) => list(join(unpacked, place)));
    return { name, version, license, source: 'conda-forge', texts };
  });
}

/** The installed packages that this selector of `npm query` finds. */
export const npmParts = (selector: string): (Part & { readonly path: string })[] =>
  (JSON.parse(run('npm', ['query', selector])) as (Package & { path: string })[]).map(
    ({ name, version, license, path }) => {
      const texts = list(path).filter((file) => /^(licen[cs]e|copying|notice)/i.test(basename(file)));
      return { name, version, license, source: 'npm', texts, path };
    },
  );

/** Writes a folder for each part's licence, and an index of them all. */
export function writeLicences(folder: string, parts: readonly Part[]): void {
  const lines = parts.map(({ name, version, license, source, texts }) => {
    for (const text of texts)
      cpSync(text, join(folder, `${name}-${version}`, basename(text)), { recursive: true });
    return `${name} ${version}, from ${source}: ${license}${texts.length > 0 ? '' : ' (it comes with no text of its own)'}\n`;
  });
  const heading =
    'magnon is under the licence in ../LICENSE. These are the other programs and libraries in this bundle, and some that built it. Each has ' +
    'its licence in a folder here, and its source code can be had through the place that it came from.\n\n';
  writeFileSync(join(folder, 'README.txt'), heading + [...new Set(lines)].sort().join(''));
}
