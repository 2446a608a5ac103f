// Runs the bundle in roots that hold nothing but an old C library and a shell: no /proc, no /dev, and no other program.
import { execFileSync, spawnSync } from 'node:child_process';
import {
  cpSync,
  mkdirSync,
  mkdtempSync,
  readdirSync,
  readFileSync,
  rmSync,
  statSync,
  symlinkSync,
  writeFileSync,
} from 'node:fs';
import { tmpdir } from 'node:os';
import { isAbsolute, join } from 'node:path';
import { afterAll, beforeAll, describe, expect, onTestFinished, test } from 'vitest';
import { magnonJson } from '../../apps/cli/test/magnon.js';
import { installFromConda } from '../../tools/bundle/programs.js';

const ARCHIVE = 'dist/magnon-linux-x64.tar.xz';
/** Its name has a space, as a user's may. */
const HOME = '/my files';
const GLIBC = /^(ld-linux-x86-64|lib(c|m|dl|rt|pthread))\.so\.\d$/;
const VELOCITY = 'velocity --size 4 --chains 64 --sweeps 50 --thermalization 20';

const scratch = mkdtempSync(join(tmpdir(), 'magnon-roots-'));
const rootOf = (glibc) => join(scratch, glibc);
const bundle = join(scratch, 'magnon');

beforeAll(() => {
  execFileSync('tar', ['-xf', ARCHIVE, '-C', scratch]);
  for (const glibc of ['2.28', '2.34']) {
    const [root, environment] = [rootOf(glibc), join(scratch, `sysroot-${glibc}`)];
    installFromConda(environment, [`sysroot_linux-64=${glibc}`]);
    const libraries = join(environment, 'x86_64-conda-linux-gnu/sysroot/lib64');
    for (const name of readdirSync(libraries).filter((each) => GLIBC.test(each)))
      cpSync(join(libraries, name), join(root, 'lib64', name), { dereference: true });
    // Debian's busybox-static.
    cpSync('/bin/busybox', join(root, 'bin/sh'), { dereference: true });
    mkdirSync(join(root, HOME));
    execFileSync('cp', ['-al', bundle, join(root, HOME)]);
  }
});
afterAll(() => rmSync(scratch, { recursive: true, force: true }));

function inRoot(glibc, args, program = 'magnon/magnon') {
  const enter = [
    ...(process.getuid() === 0 ? [] : ['--map-root-user']),
    `--root=${rootOf(glibc)}`,
    `--wd=${HOME}`,
  ];
  return spawnSync('/usr/bin/unshare', [...enter, program, ...args.split(' ')], {
    env: {},
    encoding: 'utf8',
  });
}

function jsonIn(glibc, args, program) {
  const { status, stdout, stderr } = inRoot(glibc, `${args} --json`, program);
  expect(status, stderr).toBe(0);
  return JSON.parse(stdout);
}

const digestsOf = ({ runs }) => runs.map(({ digest }) => digest);

test('the archive is at most 40 MiB, and has the licence of all that it holds', () => {
  expect(statSync(ARCHIVE).size).toBeLessThanOrEqual(40 * 2 ** 20);
  const folders = readdirSync(join(bundle, 'licences'));
  for (const name of [
    'nodejs',
    'libstdcxx',
    'libvulkan-loader',
    'libglvnd',
    'swiftshader',
    'webgpu',
    'gpu.js',
    'commander',
    'preact',
  ])
    expect(folders).toContainEqual(expect.stringMatching(`^${name}-\\d`));
});

describe('with glibc 2.34', () => {
  test('the main job runs on the software adapter, with the bits of the checkout', async () => {
    const found = jsonIn('2.34', `${VELOCITY} --engine gpu`);
    expect(found.device).toMatchObject({ name: expect.stringContaining('SwiftShader'), software: true });
    expect(digestsOf(found)).toEqual(digestsOf(await magnonJson(`${VELOCITY} --engine cpu`)));
  });

  test('the device passes its test', () => {
    const { passed, checks, verdict } = jsonIn('2.34', 'devices --test --time 40s');
    expect([passed, checks[0].kind]).toEqual([true, 'rewired windings']);
    expect(verdict.at(-1)).toMatch(/^No real GPU was tested/);
  });

  test("the libraries that NVIDIA's driver needs load, and so does gpu.js", () => {
    const script = ['libEGL.so.1', 'libXext.so.6'].map(
      (name) => `try{process.dlopen({exports:{}},'${name}')}catch(e){console.log(e.message)}`,
    );
    const { stdout } = inRoot(
      '2.34',
      `--library-path magnon/lib magnon/bin/node -p ${script.join('')}require('./magnon/node_modules/gpu.js').GPU.name`,
      '/lib64/ld-linux-x86-64.so.2',
    );
    // A library that is no addon of Node is refused only after it has been loaded.
    expect(stdout).toMatch(/^(Module did not self-register.*\n){2}GPU\n$/);
  });

  test("NVIDIA's driver is found in a container with no manifest, and its absence never leads to software", () => {
    const [dev, nvidia, proc] = ['dev', 'usr', 'proc'].map((folder) => join(rootOf('2.34'), folder));
    onTestFinished(() =>
      [dev, nvidia, proc].forEach((folder) => rmSync(folder, { recursive: true, force: true })),
    );
    const card = join(proc, 'driver/nvidia/gpus/0000:3b:00.0');
    for (const folder of [dev, card]) mkdirSync(folder, { recursive: true });
    for (const name of ['nvidiactl', 'nvidia0']) writeFileSync(join(dev, name), '');
    writeFileSync(join(card, 'information'), 'Model: Test card\nDevice Minor: 0\n');
    const { status, stdout } = inRoot('2.34', 'devices --test');
    expect(status).toBe(1);
    expect(stdout).toMatch(/^NOT TESTED.*0000:3b:00.0 can be opened.*libGLX_nvidia.so.0, is missing/);

    // SwiftShader stands in for it.
    cpSync(
      join(bundle, 'drivers/libvk_swiftshader.so'),
      join(nvidia, 'local/nvidia/lib64/libGLX_nvidia.so.0'),
    );
    expect(jsonIn('2.34', 'devices').adapters).toHaveLength(1);
  });

  test('a job runs and is reported, and its Slurm scripts start the launcher', () => {
    const home = join(rootOf('2.34'), HOME);
    writeFileSync(join(home, 'job.toml'), 'command = "sample"\nsize = 4\nbeta = 1\nsweeps = 200\n');
    expect(jsonIn('2.34', 'submit job.toml --gpus 1 --dry-run').scripts.run.text).toContain(
      `'${HOME}/magnon/magnon' run`,
    );
    expect(jsonIn('2.34', 'run job.toml').tasks).toHaveLength(1);
    const page = inRoot('2.34', 'report job.toml').stdout.trim();
    expect(readFileSync(join(isAbsolute(page) ? rootOf('2.34') : home, page), 'utf8')).toContain('<svg');
  });
});

describe('with glibc 2.28', () => {
  test('the CPU engine runs', async () => {
    expect(digestsOf(jsonIn('2.28', VELOCITY))).toEqual(
      digestsOf(await magnonJson(`${VELOCITY} --engine cpu`)),
    );
  });

  test.each([`${VELOCITY} --engine gpu`, 'devices --test'])(
    '%s names glibc as the cause, and a container as the remedy',
    (args) => {
      const { status, stdout, stderr } = inRoot('2.28', args);
      expect(status).toBe(1);
      expect(stdout + stderr).toMatch(
        /GLIBC_2\.\d+' not found.*needs glibc 2\.34.*container.*CPU engine works/,
      );
    },
  );
});

test('the launcher works through a link', () => {
  symlinkSync(join(bundle, 'magnon'), join(scratch, 'link'));
  expect(execFileSync(join(scratch, 'link'), ['--version'], { encoding: 'utf8' })).toMatch(/^\d+\.\d+/);
});
