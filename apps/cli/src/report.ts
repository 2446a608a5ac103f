import { existsSync, mkdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { InputError } from '@magnon/lattice';
import type { ReportOptions } from '@magnon/report';
import { explain } from './system-errors.js';

const PAGE = 'report.html';
const FIGURES = 'figures';

/** Writes a result's page, and each figure as SVG and CSV, into a folder. Returns the page's path. */
export async function writeReport(
  document: unknown,
  directory: string,
  options: ReportOptions,
): Promise<string> {
  const { renderReport } = await import('@magnon/report');
  const { html, figures, omitted } = renderReport(document, options);
  const page = join(directory, PAGE);
  const pathOf = (name: string, extension: string) => join(directory, FIGURES, `${name}.${extension}`);
  makeFolder(figures.length > 0 ? join(directory, FIGURES) : directory);
  // A figure of an earlier result must not be taken for one of this. Files that the user added stay.
  for (const name of reportFiles(directory)) rmSync(join(directory, name));
  for (const { name, svg, csv } of figures) {
    writeFileSync(pathOf(name, 'svg'), svg);
    writeFileSync(pathOf(name, 'csv'), csv);
  }
  writeFileSync(page, html);
  if (omitted > 0) {
    const advice = `\`magnon report ${directory} --max-figures ${figures.length + omitted}\` draws them all`;
    process.stderr.write(`The report leaves out ${omitted} of its figures; ${advice}.\n`);
  }
  return page;
}

function makeFolder(path: string): void {
  try {
    mkdirSync(path, { recursive: true });
  } catch (error) {
    throw new InputError(`The report cannot be written into "${path}" (${explain(error)}).`);
  }
}

/** The figures and the page of the report that a folder holds, relative to the folder. */
export function reportFiles(directory: string): string[] {
  const page = join(directory, PAGE);
  const html = existsSync(page) ? readFileSync(page, 'utf8') : '';
  if (!html.includes('<meta name="generator" content="magnon">')) return [];
  const figures = [...html.matchAll(/<figure id="([a-z0-9-]+)">/g)].flatMap(([, name]) =>
    ['svg', 'csv'].map((extension) => join(FIGURES, `${name}.${extension}`)),
  );
  return [...new Set(figures), PAGE].filter((name) => existsSync(join(directory, name)));
}
