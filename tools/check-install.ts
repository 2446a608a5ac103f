// Installs the project as users would, in empty folders outside the checkout, and runs it there.
//
//   npm run check:install [-- tarballs git global programs web]
//
// Tarballs are packed from the working tree, which must be built. The git URL gives the last commit.
import { execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import { cpSync, mkdirSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import useSwiftShader from '../tests/gpu/swiftshader.js';

const root = fileURLToPath(new URL('..', import.meta.url));
const scratch = mkdtempSync(join(tmpdir(), 'magnon-install-'));
const gitUrl = `git+${pathToFileURL(root)}`;
/** The main job on a short budget. */
const JOB = 'velocity --method winding --lattice square --time 15s --json'.split(' ');
const SQUARE_VELOCITY = 1.65847;
const LARGEST_ERROR = 0.03;

const removeDriver = useSwiftShader();
// `npm run` puts the checkout's tools on the path and its location in the environment. A user has neither.
const env = {
  ...Object.fromEntries(
    Object.entries(process.env).filter(([name]) => !/^npm_(package|lifecycle)|prefix$/.test(name)),
  ),
  PATH: process.env.PATH?.replace(/[^:]*node_modules\/\.bin:/g, ''),
};

const run = (cwd: string, program: string, ...args: string[]): string =>
  execFileSync(program, args, { cwd, env, encoding: 'utf8', stdio: ['ignore', 'pipe', 'inherit'] });

function project(name: string, ...packages: string[]): string {
  const folder = join(scratch, name);
  mkdirSync(folder);
  writeFileSync(join(folder, 'package.json'), '{ "private": true, "type": "module" }');
  run(folder, 'npm', 'install', '--no-audit', '--no-fund', '--loglevel=error', ...packages);
  return folder;
}

function tarballs(): string[] {
  const packed = () => readdirSync(scratch).filter((name) => name.endsWith('.tgz'));
  if (packed().length === 0)
    run(root, 'npm', 'pack', '--workspaces', '--loglevel=error', '--pack-destination', scratch);
  return packed().map((name) => join(scratch, name));
}

/** Starts `magnon serve`, and fetches the page and every file that it leads to. */
async function serveApp(cwd: string, command: string): Promise<string> {
  const server = spawn(command, ['serve', '--port', '0'], { cwd, env, stdio: ['ignore', 'pipe', 'inherit'] });
  try {
    const [line] = await Promise.race([once(server.stdout, 'data'), once(server, 'exit')]);
    const [page] = /http:\/\/127\.0\.0\.1:\d+\//.exec(String(line)) ?? [];
    if (!page) throw new Error('`magnon serve` gave no address.');
    const names = new Set(['']);
    for (const name of names) {
      const response = await fetch(page + name);
      if (!response.ok) throw new Error(`The app's file ${name} gave ${response.status}.`);
      for (const [asset] of (await response.text()).matchAll(/\b[\w-]+-[\w-]{8}\.(js|css|svg)\b/g))
        names.add(`assets/${asset}`);
    }
    if (![...names].some((name) => name.includes('worker'))) throw new Error('The app has no worker.');
    if ((await fetch(`${page}package.json`)).ok) throw new Error('The server gives more than the app.');
    return `the app has ${names.size} files`;
  } finally {
    server.kill();
  }
}

async function runJob(folder: string, command = join(folder, 'node_modules/.bin/magnon')): Promise<string> {
  const { velocity } = JSON.parse(run(folder, command, ...JOB, '--out', 'result')) as {
    velocity: { mean: number; error: number; systematic: number };
  };
  const error = Math.hypot(velocity.error, velocity.systematic);
  if (!(error < LARGEST_ERROR && Math.abs(velocity.mean - SQUARE_VELOCITY) < 4 * error))
    throw new Error(
      `The job gave the velocity ${JSON.stringify(velocity)}, where the paper has ${SQUARE_VELOCITY}.`,
    );
  if (!readFileSync(join(folder, 'result/report.html'), 'utf8').includes('<svg'))
    throw new Error('The report has no figure.');
  return `${JSON.stringify(velocity)}; ${await serveApp(folder, command)}`;
}

/** Compiles the examples strictly, and runs them. */
function runPrograms(): string {
  const libraries = tarballs().filter((path) => !path.includes('magnon-cli-'));
  const folder = project('programs', ...libraries, 'typescript@6.0', '@types/node@20');
  const example = (name: string) => readFileSync(join(root, 'examples', `${name}.ts`), 'utf8');
  const programs = {
    statistics: example('statistics'),
    velocity: example('velocity'),
    gpu: example('velocity').replace("from '@magnon/sampler-cpu/node'", "from '@magnon/sampler-gpu/node'"),
  };
  for (const [name, source] of Object.entries(programs)) writeFileSync(join(folder, `${name}.ts`), source);
  const options = '--strict --skipLibCheck --module nodenext --target es2023 --types node'.split(' ');
  run(folder, 'npx', 'tsc', ...options, ...Object.keys(programs).map((name) => `${name}.ts`));
  return Object.keys(programs)
    .map((name) => `\n  ${name}: ${run(folder, process.execPath, `${name}.js`).trim()}`)
    .join('');
}

/** Builds the web app with the example's own measurement. */
function buildApp(): string {
  const folder = project('web', ...tarballs().filter((path) => !path.includes('magnon-cli-')));
  for (const name of ['wilson.ts', 'vite.config.ts'])
    cpSync(join(root, 'examples/extension', name), join(folder, name));
  run(folder, 'npx', 'vite', 'build');
  const scripts = readdirSync(join(folder, 'dist/assets')).filter((name) =>
    readFileSync(join(folder, 'dist/assets', name), 'utf8').includes('how many multiples of'),
  );
  if (scripts.length < 2) throw new Error('The page or its worker lacks the measurement.');
  return `the measurement is in ${scripts.join(' and ')}`;
}

const checks: Record<string, () => string | Promise<string>> = {
  tarballs: () => runJob(project('tarballs', ...tarballs().filter((path) => path.includes('magnon-cli-')))),
  git: () => runJob(project('git', gitUrl)),
  global() {
    const prefix = join(scratch, 'global');
    run(
      scratch,
      'npm',
      'install',
      '--global',
      '--install-links',
      '--loglevel=error',
      '--prefix',
      prefix,
      gitUrl,
    );
    return runJob(prefix, join(prefix, 'bin/magnon'));
  },
  programs: runPrograms,
  web: buildApp,
};

try {
  const chosen = process.argv.length > 2 ? process.argv.slice(2) : Object.keys(checks);
  for (const name of chosen) {
    if (!(name in checks)) throw new Error(`"${name}" is not one of ${Object.keys(checks).join(', ')}.`);
    console.log(`${name}: ${await checks[name]()}`);
  }
} finally {
  removeDriver?.();
  rmSync(scratch, { recursive: true, force: true });
}
