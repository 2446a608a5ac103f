// Lists the exports, flags and JSON fields of a built release, and keeps its declarations, for the tests in tests/releases:
//   npx tsx tools/list-surface.ts RELEASE tests/releases/NAME.json
// A list is written once. A later release gets one of its own beside it.
import { execFileSync } from 'node:child_process';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { brotliCompressSync } from 'node:zlib';
import { declarationsOf } from './surface/declarations.js';
import { exportsOf } from './surface/exports.js';
import { fieldsOf } from './surface/fields.js';

/** Short command lines that between them give every kind of document. Later ones read what earlier ones wrote. */
const LINES = [
  'sample --lattice cell.toml --g 2 --boundary periodic --size 4 --beta 2 --thermalization 50 $RUN',
  'velocity --method all --lattice chain --sizes 6,8,10,12,14 $RUN',
  'velocity --method gap --estimator gapped --lattice ladder --g 2 --sizes 4,6,8 --projector power --projection 3 $RUN',
  'gap --lattice chain --size 8 --step 2 $RUN --out gap',
  'gap --lattice chain --size 6 --method ratio $RUN',
  'gap --lattice chain --size 6 --method moments $RUN',
  'dispersion --lattice chain --size 4 $RUN',
  'thermo --size 4 --g 2.0,3.0 --temperatures 0.4,0.5,0.6,0.7,0.8 --velocity 1.9 $RUN',
  'exact --lattice chain --size 6 --beta 1 --k pi',
  'crosscheck --lattice chain --kind thermal --sweeps 4 --engine cpu --threads 1',
  'export gap --out tables',
  'fit tables/$CORRELATOR',
  'run job.toml',
  'status job.toml',
  'merge job.toml',
  'submit job.toml --dry-run --partition batch --time 1h',
  'reproduce --only chain-12-fit --time 1s --engine cpu --threads 1',
  'bench --only threads --size 4 --time 0.05s --rounds 2',
];

/** The lines for a release that has these commands, and graphs, higher spins and anisotropies with them. */
const LATER_LINES = [
  'correlations --lattice chain --size 6 --beta 1 --k pi --lags 4 $RUN',
  'order --sizes 4,6,8 $RUN',
  'critical --lattice bilayer --between 1.5,4 --sizes 2,4 $RUN',
  'sample --lattice graph.txt --spin 1 --delta 0.5 --beta 1 $RUN',
  'sample --size 4 --beta 2 --rewire on $RUN',
  'gap --lattice chain --size 4 --spin 1 $RUN',
  'exact --lattice graph.txt --beta 1',
];

/** A field that a line gives with only some of these seeds comes by chance, and is not listed. */
const OTHER_SEEDS = [2, 3, 4, 5, 6];

const RUN = '--sweeps 1000 --chains 2 --engine cpu --threads 1';

/** The files that the lines need. */
const FILES = {
  'cell.toml': 'vectors = [[1]]\nbonds = [{ from = 0, to = 0, offset = [1], coupling = "g" }]\n',
  'graph.txt': 'a b 1\nb c 0.5\nc d 1\nd a 2\n',
  'job.toml': 'command = "sample"\nsize = 4\nbeta = 1\nsweeps = 200\nengine = "cpu"\nthreads = 1\n',
};

const [release, list] = process.argv.slice(2).map((path) => resolve(path));
const cwd = mkdtempSync(join(tmpdir(), 'magnon-surface-'));
for (const [name, text] of Object.entries(FILES)) writeFileSync(join(cwd, name), text);

const magnon = (line: string): string =>
  execFileSync(process.execPath, [join(release, 'apps/cli/bin/magnon.js'), ...line.split(' ')], {
    cwd,
    encoding: 'utf8',
    maxBuffer: Infinity,
  });

const commands = magnon('--help').match(/(?<=^ {2})\w+(?= \[options\])/gm) ?? [];
const flagsOf = (command: string) => magnon(`${command} --help`).match(/(?<=^ {2}--)[\w-]+/gm);

const fields: Record<string, string[]> = {};
let correlator = '';
for (const template of [...LINES, ...(commands.some((name) => name === 'correlations') ? LATER_LINES : [])]) {
  const line = template.replace('$RUN', RUN).replace('$CORRELATOR', correlator);
  const others = (template.includes('$RUN') ? OTHER_SEEDS : []).map((seed) =>
    fieldsOf(JSON.parse(magnon(`${line} --seed ${seed} --json`))),
  );
  const document = JSON.parse(magnon(`${line} --json`));
  correlator = document.correlators?.[0].table ?? correlator;
  // A warning or a failed check comes by chance.
  fields[line] = fieldsOf(document).filter(
    (field) => !/(warnings|failed)\[\]/.test(field) && others.every((other) => other.includes(field)),
  );
}
const flags = Object.fromEntries(commands.map((command) => [command, flagsOf(command)]));
rmSync(cwd, { recursive: true });

writeFileSync(
  list,
  `${JSON.stringify({ exports: exportsOf(release), flags, files: FILES, fields }, undefined, 1)}\n`,
);
writeFileSync(list.replace(/json$/, 'types.br'), brotliCompressSync(JSON.stringify(declarationsOf(release))));
