import { chmodSync, mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { driverVariables, nvidiaFaults } from '../src/node/drivers.js';
import { defaultMemory } from '../src/node/memory.js';
import { toggleOptions } from '../src/node/toggles.js';

/** A root folder with these files, which are empty unless they come with a text. */
function rootWith(...files) {
  const root = mkdtempSync(join(tmpdir(), 'magnon-root-'));
  onTestFinished(() => rmSync(root, { recursive: true }));
  for (const [path, text = ''] of files.map((file) => [file].flat())) {
    mkdirSync(dirname(join(root, path)), { recursive: true });
    writeFileSync(join(root, path), text);
  }
  return root;
}

const CARD = 'dev/nvidiactl';
const manifestsIn = (prefix) => [
  `${prefix}/vulkan/icd.d/nvidia_icd.json`,
  `${prefix}/glvnd/egl_vendor.d/10_nvidia.json`,
];
const variablesOf = (vulkan, egl) => ({
  VK_DRIVER_FILES: vulkan,
  VK_ICD_FILENAMES: vulkan,
  ...(egl && { __EGL_VENDOR_LIBRARY_FILENAMES: egl }),
});
const bundle = { MAGNON_BUNDLE: '/b' };

describe("the loaders are led to NVIDIA's driver", () => {
  test('by nothing where they look by themselves, or where the user has chosen', () => {
    expect(driverVariables(bundle, rootWith(CARD, ...manifestsIn('usr/share')))).toEqual({});
    expect(driverVariables({ ...bundle, VK_ICD_FILENAMES: 'own' }, rootWith(CARD))).toEqual({});
  });

  test("in /usr/share, where a cluster's modules hide it", () => {
    expect(
      driverVariables({ XDG_DATA_DIRS: '/apps/gcc/share' }, rootWith(CARD, ...manifestsIn('usr/share'))),
    ).toEqual({
      XDG_DATA_DIRS: '/apps/gcc/share:/usr/local/share:/usr/share',
    });
  });

  test("by a container's manifests", () => {
    const manifests = manifestsIn('usr/local/nvidia/share');
    const root = rootWith(CARD, ...manifests);
    expect(driverVariables({}, root)).toEqual(variablesOf(...manifests.map((path) => join(root, path))));
  });

  test("by the bundle's, if it has none", () => {
    expect(driverVariables(bundle, rootWith(CARD, 'usr/share/vulkan/icd.d/intel_icd.json'))).toEqual(
      variablesOf('/b/drivers/nvidia-vulkan.json', '/b/drivers/nvidia-egl.json'),
    );
  });
});

test("the bundle's software adapter serves only a machine with no GPU", () => {
  expect(driverVariables(bundle, rootWith('dev/dri/card0'))).toEqual(
    variablesOf('/b/drivers/swiftshader.json'),
  );
  expect(driverVariables(bundle, rootWith('dev/dri/renderD128'))).toEqual({});
  expect(driverVariables({}, rootWith())).toEqual({});
});

describe("what NVIDIA's driver lacks is named", () => {
  const libraries = ['libvulkan.so.1', 'libEGL.so.1', 'libXext.so.6', 'libGLX_nvidia.so.0'];
  const whole = [...libraries.map((name) => `usr/lib64/${name}`), ...manifestsIn('etc')];
  const without = (part) => whole.filter((path) => !path.includes(part));

  test.each([
    ['libEGL', [], /install libegl1/],
    ['libXext', [], /install libxext6/],
    ['nvidia_icd', [], /manifest/],
    ['libGLX', [], /compute-only.*NVIDIA_DRIVER_CAPABILITIES/],
    ['libGLX', ['usr/local/nvidia/lib64/libGLX_nvidia.so.0'], /add that folder to LD_LIBRARY_PATH/],
  ])('without %s, and with %j', (part, more, fault) => {
    expect(nvidiaFaults({}, rootWith(...without(part), ...more))).toEqual([expect.stringMatching(fault)]);
  });

  test('and nothing that the system or the bundle finds elsewhere', () => {
    const root = rootWith(
      ['etc/ld.so.conf.d/nvidia.conf', '# the driver\n/opt/nv\n'],
      'opt/nv/libGLX_nvidia.so.0',
      ...libraries.slice(0, 3).map((name) => `b/lib/${name}`),
    );
    expect(nvidiaFaults({ MAGNON_BUNDLE: join(root, 'b') }, root)).toEqual([]);
  });
});

describe.skipIf(process.platform === 'win32')('the default memory', () => {
  const nvidia = (address) => ({ vendor: 'nvidia', address });
  function withDriver() {
    const script =
      'case $1 in --id=a) echo 81000;; --id=b) echo 10000;; --id=e) echo 500;; --id=c) echo "[N/A]";; *) exit 6;; esac';
    const root = rootWith(['nvidia-smi', `#!/bin/sh\n${script}\n`]);
    chmodSync(join(root, 'nvidia-smi'), 0o755);
    vi.stubEnv('PATH', root);
    onTestFinished(() => vi.unstubAllEnvs());
  }

  test.each([
    ['is most of an 80 GB card', ['a'], 512e9, 72.2],
    ["leaves room for checkpoints in the host's", ['a'], 32e9, 9.6],
    ['suits the fullest card that it may be', ['a', 'b'], 512e9, 8.9],
    ['is never below 2 GB', ['e'], 512e9, 2],
    ['is 2 GB if the driver has no figure', ['c'], 512e9, 2],
    ['is 2 GB if the driver fails', ['d'], 512e9, 2],
    ['is 2 GB with no known card', [], 512e9, 2],
  ])('%s', async (_, addresses, host, gigabytes) => {
    withDriver();
    expect((await defaultMemory(addresses.map(nvidia), host)) / 1e9).toBeCloseTo(gigabytes, 1);
  });

  test("of an AMD card comes from the kernel's files", async () => {
    const file = (name, bytes) => [`sys/bus/pci/devices/a/mem_info_vram_${name}`, `${bytes}\n`];
    const root = rootWith(file('total', 16e9), file('used', 6e9));
    expect(await defaultMemory([{ vendor: 'amd', address: 'a' }], 64e9, root)).toBe(8.5e9);
  });
});

test("Dawn's toggles are set from the environment, but never the one that breaks teams", () => {
  const optionsFor = (text) => toggleOptions({ MAGNON_DAWN_TOGGLES: text });
  expect(optionsFor('disable_robustness, -lazy_clear,dump_shaders')).toEqual([
    'enable-dawn-features=disable_robustness,dump_shaders',
    'disable-dawn-features=timestamp_quantization,lazy_clear',
  ]);
  expect(() => optionsFor('dump_shaders,disable_workgroup_init')).toThrow(/wrong numbers/);
  expect(() => optionsFor('robustness=off')).toThrow(/"robustness=off"/);
});
