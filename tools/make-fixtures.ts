// Stores half-finished jobs and --out folders of a release, for apps/cli/test/released.test.ts:
//   npx tsx tools/make-fixtures.ts RELEASE/apps/cli/bin/magnon.js apps/cli/test/fixtures/NAME.json.br [PATTERN]
// An archive is written once. A later release gets one of its own beside it, with the fixtures whose names match PATTERN.
import { spawnSync } from 'node:child_process';
import { mkdtempSync, readdirSync, readFileSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { brotliCompressSync } from 'node:zlib';
import useSwiftShader from '../tests/gpu/swiftshader.js';

const [release, archive] = process.argv.slice(2, 4).map((path) => resolve(path));
const chosen = new RegExp(process.argv[4] ?? '');
const HOOK = new URL('jobs/stop-after.mjs', import.meta.url).href;
const CELL = `name = "alternating"
vectors = [[2]]
sites = [[0], [1]]
bonds = [{ from = 0, to = 1, coupling = "g" }, { from = 1, to = 0, offset = [1] }]
`;
const MIXED = `vectors = [[2]]
sites = [[0], [1]]
spins = [0.5, 1]
bonds = [{ from = 0, to = 1, coupling = "g", delta = 0.5 }, { from = 1, to = 0, offset = [1] }]
`;
const GRAPH = 'a b 1 1\nb c 0.7 0.5\nc d -1.2 1\nd e 0.4 0\ne f 1.1 1\nf a -0.3 1\n';
const FILES = new Map<unknown, string>([
  ['cell.toml', CELL],
  ['mixed.toml', MIXED],
  ['graph.txt', GRAPH],
]);

type Keys = Record<string, string | number | number[]>;
const chain = { lattice: 'chain', size: 8 };
const velocity = { command: 'velocity', lattice: 'chain', sizes: [8, 12] };
const bilayer = { command: 'velocity', method: 'gap', lattice: 'bilayer', sizes: [4, 8] };
const KINDS: Record<string, Keys> = {
  'sample-all': { command: 'sample', ...chain, beta: 2, measure: 'all' },
  'sample-winding': { command: 'sample', lattice: 'square', size: 4, beta: 2, measure: 'winding' },
  'sample-rewired': { command: 'sample', lattice: 'square', size: 4, beta: 2, rewire: 'on' },
  'sample-spin': { command: 'sample', ...chain, beta: 2, spin: 1.5, delta: 0.5 },
  'sample-graph': { command: 'sample', lattice: 'graph.txt', beta: 2 },
  'gap-thermal': { command: 'gap', ...chain, size: 4, spin: 1 },
  'custom-lattice': { command: 'sample', lattice: 'cell.toml', g: 1.5, size: 4, beta: 2 },
  'gap-power-fit': { command: 'gap', ...chain, projector: 'power', method: 'fit' },
  'gap-power-ratio': { command: 'gap', ...chain, projector: 'power', method: 'ratio' },
  'gap-exponential-fit': { command: 'gap', ...chain, projector: 'exponential', method: 'fit' },
  'gap-exponential-ratio': { command: 'gap', ...chain, projector: 'exponential', method: 'ratio' },
  'gap-moments': { command: 'gap', ...chain, method: 'moments' },
  dispersion: { command: 'dispersion', lattice: 'chain', size: 6 },
  'velocity-winding': { ...velocity, method: 'winding' },
  'velocity-hydrodynamic': { ...velocity, method: 'hydrodynamic' },
  'velocity-gap': { ...velocity, method: 'gap' },
  'velocity-ordered': { ...velocity, method: 'gap', lattice: 'square', estimator: 'ordered', sizes: [4, 6] },
  'velocity-critical': { ...bilayer, g: 2.522, estimator: 'critical' },
  'velocity-gapped': { ...bilayer, g: 4, estimator: 'gapped' },
  'velocity-all': { ...velocity, method: 'all' },
  thermo: { command: 'thermo', lattice: 'bilayer', size: 4, temperatures: [0.5, 0.4], velocity: 'none' },
  correlations: { command: 'correlations', ...chain, beta: 2 },
  order: { command: 'order', lattice: 'square', sizes: [4, 6, 12] },
  'critical-point': {
    command: 'critical',
    lattice: 'bilayer',
    between: [1.5, 4],
    sizes: [2, 4],
    sweeps: 100,
  },
};
const SAME_PILOTS = /ratio|ordered|critical|gapped/;
const WITH_OUT =
  /sample-(?!winding)|custom-lattice|gap-power-fit|gap-thermal|velocity-winding|thermo|correlations/;
const COUNTED = { chains: 2, sweeps: 1000 };

/** A folder's files, as text of one character per byte, and what the release said of them. */
interface Fixture {
  /** The arguments that go on with a job. A folder written by --out has none. */
  readonly resume?: readonly string[];
  readonly tasks?: unknown;
  readonly files: Record<string, string>;
}

const fixtures: Record<string, Fixture> = {};
let folder = '';

function magnon(args: readonly string[], expected: number | null, env: NodeJS.ProcessEnv = {}): string {
  const hook = env.STOP_AFTER ? ['--import', HOOK] : [];
  const { status, stdout, stderr } = spawnSync(process.execPath, [...hook, release, ...args], {
    cwd: folder,
    env: { ...process.env, ...env },
    encoding: 'utf8',
  });
  if (status !== expected) throw new Error(`${args.join(' ')} exited with ${status}: ${stderr}`);
  return stdout;
}

const ON_ONE_THREAD = ['--engine', 'cpu', '--threads', '1'];
const stop = (args: readonly string[], point: string, short = '1') =>
  magnon([...args, ...ON_ONE_THREAD], 3, { STOP_AFTER: point, SHORT_SLICES: short });

function store(name: string, keys: Keys | undefined, make: () => void, resume?: readonly string[]): void {
  if (!chosen.test(name)) return;
  folder = mkdtempSync(join(tmpdir(), 'magnon-fixture-'));
  const lines = Object.entries(keys ?? {}).map(([key, value]) => `${key} = ${JSON.stringify(value)}\n`);
  if (keys) writeFileSync(join(folder, 'job.toml'), lines.join(''));
  const file = FILES.get(keys?.lattice);
  if (file) writeFileSync(join(folder, String(keys?.lattice)), file);
  make();
  const names = readdirSync(folder, { recursive: true, encoding: 'utf8' }).filter(
    (path) => statSync(join(folder, path)).isFile() && !/\.(html|svg|csv)$/.test(path),
  );
  const files = Object.fromEntries(names.map((path) => [path, readFileSync(join(folder, path), 'latin1')]));
  const look = resume && (keys ? ['status', 'job.toml'] : [...resume, '--merge']);
  const found: Record<string, unknown>[] | undefined =
    look && JSON.parse(magnon([...look, '--json'], 0)).tasks;
  const tasks = found?.map(({ name, state, runs }) => ({ name, state, runs }));
  fixtures[name] = { resume, tasks, files };
  console.log(name, JSON.stringify(found?.map(({ state, progress }) => [state, progress])) ?? '');
  rmSync(folder, { recursive: true });
}

const RUN = ['run', 'job.toml'];
for (const [kind, own] of Object.entries(KINDS)) {
  const keys = { ...COUNTED, ...own };
  store(`${kind}, in production`, keys, () => stop(RUN, 'production 10'), RUN);
  const early = kind === 'thermo' ? 'pilots 10' : 'pilots 18';
  if (!SAME_PILOTS.test(kind)) store(`${kind}, in its pilots`, keys, () => stop(RUN, early), RUN);
  if (!WITH_OUT.test(kind)) continue;
  const { command, ...flags } = keys as Keys;
  const args = Object.entries(flags).flatMap(([key, value]) => [`--${key}`, String(value)]);
  store(`${kind}, by --out`, keys, () =>
    magnon([`${command}`, ...args, ...ON_ONE_THREAD, '--out', 'out'], 0),
  );
}

const sample = KINDS['sample-all'];
const shard = (index: number) => [...RUN, '--shard', `${index}/3`];
function stopShards(): void {
  stop(shard(1), 'production 10');
  magnon([...shard(2), ...ON_ONE_THREAD], 0);
}
function mergePart(): void {
  stop(RUN, 'production 20');
  magnon(['merge', 'job.toml', '--out', 'out'], 0);
}
store('shards that are stopped, done and not begun', { ...sample, chains: 6, sweeps: 200 }, stopShards, RUN);
store('a time budget, in production', { ...sample, time: '0.6s' }, () => stop(RUN, 'production 8', ''), RUN);
store('a time budget, in its pilots', { ...sample, time: '0.6s' }, () => stop(RUN, 'pilots 50'), RUN);
store('a partial merge, by --out', { ...sample, ...COUNTED }, mergePart);

const small = { command: 'sample', chains: 2, sweeps: 400 };
for (const [name, keys] of Object.entries({
  'a scan of a graph': { ...small, lattice: 'graph.txt', spin: 1, beta: [1, 2] },
  'a scan of a cell': { ...small, lattice: 'mixed.toml', size: 4, g: [0.3, 1.5], beta: 2 },
})) {
  store(`${name}, half done`, keys, () => magnon([...RUN, '--shard', '1/2', ...ON_ONE_THREAD], 0), RUN);
  store(`${name}, by --out`, keys, () => magnon([...RUN, ...ON_ONE_THREAD, '--out', 'out'], 0));
}
const kill = () =>
  magnon([...RUN, ...ON_ONE_THREAD, '--checkpoint-interval', '0.1s'], null, {
    STOP_AFTER: 'production 12 SIGKILL',
    SHORT_SLICES: '1',
  });
store('a job that was killed, with its claim', { ...sample, ...COUNTED }, kill, RUN);
const DIRECT = ['sample', '--size', '4', '--beta', '2', '--chains', '2', '--out', 'out'];
store('a stopped command, by --out', undefined, () => stop([...DIRECT, '--sweeps', '1e9'], 'sweeps 130', ''));

const removeDriver = useSwiftShader();
const ON_GPU = ['--engine', 'gpu', '--team', '1'];
const onGpu = () => magnon([...RUN, '--shard', '1/2', ...ON_GPU], 0);
store('a shard from a GPU, with its origin', { ...small, ...chain, beta: 2 }, onGpu, RUN);
store('bins from a GPU, by --out', undefined, () => magnon([...DIRECT, '--sweeps', '400', ...ON_GPU], 0));
removeDriver?.();

for (const [name, point, ...args] of [
  ['reproduce, in production', 'production 12', '--time', '1s', '--only', 'chain-winding'],
  ['reproduce, in its pilots', 'pilots 80', '--time', '1s', '--only', 'chain-winding'],
  ['reproduce thermo, in production', 'production 12', '--time', '3s', '--only', 'thermo'],
  ['reproduce of all rows, in its pilots', 'production 12', '--time', '2m'],
]) {
  const resume = ['reproduce', ...args];
  store(name, undefined, () => stop(resume, point, ''), resume);
}

writeFileSync(archive, brotliCompressSync(JSON.stringify(fixtures)));
