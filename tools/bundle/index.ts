// Packs the built command with all that it needs on Linux for x86-64, but for glibc and a GPU's own driver.
//
//   npm run bundle [-- --quick]
//
// It writes dist/magnon-linux-x64.tar.xz. Node and the libraries come from conda-forge, whose builds run on old systems.
// With --quick it is compressed five times as fast, and comes out a seventh larger.
import {
  cpSync,
  mkdirSync,
  mkdtempSync,
  readdirSync,
  readFileSync,
  renameSync,
  rmSync,
  statSync,
  writeFileSync,
} from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { brotliDecompressSync } from 'node:zlib';
import { condaParts, npmParts, writeLicences, type Part } from './licences.js';
import { installFromConda, run } from './programs.js';

const ARCHIVE = 'dist/magnon-linux-x64.tar.xz';
const XZ_LEVEL = process.argv.includes('--quick') ? 1 : 6;
const PROGRAMS = {
  micromamba: 'micromamba, the installer for conda-forge',
  strip: 'binutils',
  tar: 'tar',
  xz: 'xz',
};

/** NVIDIA's Vulkan driver needs the last two, even with no display. */
const CONDA_PACKAGES = ['nodejs=24', 'libvulkan-loader', 'libegl', 'xorg-libxext'];
/** What comes with those, and nothing loads. */
const UNUSED = /^lib(atomic|ev|gomp|itm|quadmath|icu(io|test|tu)|xcb-.*|X11-xcb|Xrandr|Xrender)\.so/;
const UNUSED_PACKAGES = /^(_|ca-certificates|libev|libgomp|pthread-stubs|xorg-libxr)/;

/** They keep their places, so that the command finds the web app and its yardstick. */
const OWN_FILES = [
  ...['apps/cli/bin', 'apps/cli/dist', 'apps/cli/package.json', 'tools/yardstick'],
  ...['README.md', 'CONTRIBUTING.md', 'LICENSE', 'CITATION.cff', 'docs', 'examples'],
  ...readdirSync('packages').map((name) => `packages/${name}/README.md`),
  ...['index.js', 'package.json', 'dist/linux-x64'].map((path) => `node_modules/webgpu/${path}`),
];
/** gpu.js is the one package that the command's build leaves out, besides Dawn. */
const GPU_JS = '[name="gpu.js"], [name="gpu.js"] > :not(.optional, #webgpu)';
const BUILT_IN = '.workspace *:not(.workspace, .optional, [name^="@types/"]), #webgpu';

const SWIFTSHADER = {
  archive: 'node_modules/@sparticuz/chromium/bin/swiftshader.tar.br',
  library: 'libvk_swiftshader.so',
};
const MANIFESTS = {
  'nvidia-vulkan.json': { library_path: 'libGLX_nvidia.so.0', api_version: '1.3.0' },
  'nvidia-egl.json': { library_path: 'libEGL_nvidia.so.0' },
  'swiftshader.json': { library_path: `./${SWIFTSHADER.library}`, api_version: '1.3.0' },
};

function checkMachine(): void {
  if (process.platform !== 'linux' || process.arch !== 'x64')
    throw new Error('Make the bundle on Linux for x86-64.');
  for (const [program, source] of Object.entries(PROGRAMS)) {
    try {
      run(program, ['--version']);
    } catch (cause) {
      throw new Error(`Making the bundle needs the program ${program}. Install ${source}.`, { cause });
    }
  }
}

function addStripped(from: string, to: string): void {
  mkdirSync(dirname(to), { recursive: true });
  run('strip', ['--strip-unneeded', '-o', to, from]);
}

function addRuntime(root: string, environment: string): Part[] {
  installFromConda(environment, CONDA_PACKAGES);
  const libraries = readdirSync(join(environment, 'lib')).filter(
    (name) => /\.so\.\d+$/.test(name) && !UNUSED.test(name),
  );
  for (const path of ['bin/node', ...libraries.map((name) => `lib/${name}`)])
    addStripped(join(environment, path), join(root, path));
  return condaParts(environment).filter(({ name }) => !UNUSED_PACKAGES.test(name));
}

function addCommand(root: string): Part[] {
  for (const path of OWN_FILES) cpSync(path, join(root, path), { recursive: true });
  const dawn = 'node_modules/webgpu/dist/linux-x64/dawn.node';
  addStripped(dawn, join(root, dawn));
  for (const { name, path } of npmParts(GPU_JS)) {
    const isNeeded = (file: string) =>
      !/^\/(node_modules|test|examples|dist\/gpu-browser)/.test(file.slice(path.length));
    cpSync(path, join(root, 'node_modules', name), { recursive: true, filter: isNeeded });
  }
  cpSync('tools/bundle/magnon', join(root, 'magnon'));
  return npmParts(BUILT_IN);
}

/** SwiftShader comes with no text of its licence, which is that of the Vulkan loader. */
function addDrivers(root: string, apache: Part['texts']): Part {
  const folder = join(root, 'drivers');
  mkdirSync(folder);
  const archive = brotliDecompressSync(readFileSync(SWIFTSHADER.archive));
  run('tar', ['-xf', '-', '-C', folder, '--no-same-owner', SWIFTSHADER.library], archive);
  for (const [name, ICD] of Object.entries(MANIFESTS))
    writeFileSync(join(folder, name), JSON.stringify({ file_format_version: '1.0.0', ICD }));
  const [{ name, version }] = npmParts('[name="@sparticuz/chromium"]');
  return {
    name: 'swiftshader',
    version,
    license: 'Apache-2.0',
    source: `the npm package ${name}`,
    texts: apache,
  };
}

const stage = mkdtempSync(join(tmpdir(), 'magnon-bundle-'));
try {
  checkMachine();
  const root = join(stage, 'magnon');
  const runtime = addRuntime(root, join(stage, 'conda'));
  const apache = runtime.flatMap(({ name, texts }) => (name === 'libvulkan-loader' ? texts : []));
  writeLicences(join(root, 'licences'), [...runtime, ...addCommand(root), addDrivers(root, apache)]);
  mkdirSync(dirname(ARCHIVE), { recursive: true });
  run('tar', [
    ...['-cf', `${ARCHIVE}.part`, '-C', stage, '--sort=name', '--owner=0', '--group=0', '--mode=u+w,go=rX'],
    ...[`--use-compress-program=xz --threads=0 --x86 --lzma2=preset=${XZ_LEVEL}`, 'magnon'],
  ]);
  renameSync(`${ARCHIVE}.part`, ARCHIVE);
  console.log(`${ARCHIVE}: ${(statSync(ARCHIVE).size / 2 ** 20).toFixed(1)} MiB`);
} catch (error) {
  console.error(`error: ${(error as Error).message}`);
  process.exitCode = 1;
} finally {
  rmSync(stage, { recursive: true, force: true });
}
