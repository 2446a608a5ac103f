// Writes the pages of the manual that come from the source, docs/parameters.md and docs/api, and docs/validation.md from
// its records.
//
//   npm run docs [-- --check]
//
// With --check it writes nothing, and fails if a page is out of date. Both fail if an export has no doc comment.
import { existsSync, mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { apiPages } from './docs/api.js';
import { parametersPage } from './docs/parameters.js';
import { validationPage } from './validation/page.js';

const NOTICE = '<!-- `npm run docs` writes this page from the source. Do not edit it. -->';

process.chdir(fileURLToPath(new URL('..', import.meta.url)));
mkdirSync('docs/api', { recursive: true });
const pages = new Map(
  [
    ['docs/parameters.md', parametersPage()],
    ...Object.entries(await apiPages()).map(([name, text]) => [`docs/api/${name}`, text]),
  ].map(([path, text]) => [path, `${NOTICE}\n\n${text}\n`]),
);
pages.set('docs/validation.md', validationPage());
const paths = new Set([...pages.keys(), ...readdirSync('docs/api').map((name) => `docs/api/${name}`)]);
const stale = [...paths].filter(
  (path) => !existsSync(path) || readFileSync(path, 'utf8') !== pages.get(path),
);

if (!process.argv.includes('--check')) {
  for (const path of stale) {
    const text = pages.get(path);
    if (text === undefined) rmSync(path);
    else writeFileSync(path, text);
  }
} else if (stale.length > 0) {
  console.error(`These pages are out of date: ${stale.join(', ')}. Run \`npm run docs\`.`);
  process.exitCode = 1;
}
