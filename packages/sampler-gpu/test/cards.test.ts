import { mkdirSync, mkdtempSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { beforeEach, describe, expect, onTestFinished, test, vi } from 'vitest';
import { reachableCards } from '../src/node/cards.js';
import { explainCards } from '../src/node/pinning.js';

/** A node whose Dawn and Vulkan layer behave as their sources say. */
const node = vi.hoisted(() => ({ cards: [], hasLayer: true }));

vi.mock('../src/node/cards.js', async (original) => {
  const { reachableCards } = await original();
  return { reachableCards: (root) => (root ? reachableCards(root) : node.cards) };
});
vi.mock('../src/node/probe.js', () => ({
  async runProbe() {
    const line = ({ model, address }, at) => `  GPU ${at}: 10de:20b0 "${model}" discrete GPU ${address}\n`;
    const software = '  GPU 9: 1ae0:c0de "SwiftShader Device (Subzero)" CPU\n';
    return {
      stderr: node.hasLayer ? `selectable devices:\n${node.cards.map(line).join('')}${software}` : '',
    };
  },
}));
vi.mock('webgpu', () => ({
  create(options) {
    const tagOf = ({ address }) => `pci-${address.replace(/[:.]/g, '_')}`;
    const { DRI_PRIME, MESA_VK_DEVICE_SELECT_FORCE_DEFAULT_DEVICE: force } = process.env;
    const shown = node.cards.filter((card) => !(node.hasLayer && force === '1') || tagOf(card) === DRI_PRIME);
    const wanted = options.find((option) => option.startsWith('adapter=')).slice('adapter='.length);
    const card = shown.find(({ model }) => model.includes(wanted));
    return {
      async requestAdapter() {
        if (!card)
          throw new Error(shown.map(({ model }) => `backend: 'vulkan', name: '${model}'`).join('\n'));
        return { info: { vendor: card.vendor, device: card.model }, limits: {}, card };
      },
    };
  },
}));

const cardAt = (bus, changes = {}) => ({
  vendor: 'nvidia',
  address: `0000:${bus}0:00.0`,
  model: 'A100',
  minor: bus,
  uuid: `GPU-${bus}abc`,
  ...changes,
});
const FOUR = [0, 1, 2, 3].map((bus) => cardAt(bus));
const SWAPPED = [cardAt(0, { minor: 1 }), cardAt(1, { minor: 0 })];
const MIXED = [cardAt(0, { model: 'RTX 4070 Ti' }), cardAt(1, { model: 'RTX 4070' })];
const AMD = [0, 1].map((bus) => cardAt(bus, { vendor: 'amd', model: 'Radeon' }));
const cuda = (value) => ({ CUDA_VISIBLE_DEVICES: value });
const slurm = (value) => ({ SLURM_JOB_ID: '7', ...cuda(value) });

/** The bus of the card that a new process ends up on. */
async function busOf(cards, env, options, hasLayer) {
  Object.assign(node, { cards, hasLayer });
  for (const [name, value] of Object.entries(env)) vi.stubEnv(name, value);
  const { claimAdapter } = await import('../src/node/claim.js');
  const { card } = await (await claimAdapter(options)).request();
  return Number(card.address[5]);
}

describe('the card of a process', () => {
  beforeEach(() => {
    vi.resetModules();
    for (const name of ['DRI_PRIME', 'MESA_VK_DEVICE_SELECT_FORCE_DEFAULT_DEVICE'])
      vi.stubEnv(name, undefined);
    for (const name of Object.keys(process.env).filter((each) =>
      /^SLURM_|_VISIBLE_DEVICES$|^CUDA_/.test(each),
    ))
      vi.stubEnv(name, undefined);
    return () => vi.unstubAllEnvs();
  });

  test.each([
    ['an index', FOUR, {}, { adapter: '2' }, 2],
    ['an address', FOUR, {}, { adapter: '00000000:30:00.0' }, 3],
    ['a shard', FOUR, {}, { turn: 5 }, 1],
    ['CUDA_VISIBLE_DEVICES', FOUR, cuda('2'), {}, 2],
    ['CUDA_VISIBLE_DEVICES and a name', FOUR, cuda('2'), { adapter: 'a100' }, 2],
    ['a shard among its assigned cards', FOUR, slurm('1,3'), { turn: 1 }, 3],
    ['Slurm without a cgroup', FOUR, slurm('3'), {}, 3],
    ['a UUID', SWAPPED, slurm('GPU-1a'), {}, 1],
    ['an address where numbers are in doubt', SWAPPED, slurm('0'), { adapter: '10:00.0' }, 1],
    ['a number among other models', MIXED, { ...cuda('1'), CUDA_DEVICE_ORDER: 'PCI_BUS_ID' }, {}, 1],
    ["a name that is a part of another's", MIXED, {}, { adapter: '1' }, 1],
  ])('follows %s, and is refused without the layer', async (_, cards, env, options, bus) => {
    await expect(busOf(cards, env, options, false)).rejects.toThrow(/cannot be held.*mesa-vulkan-drivers/);
    vi.resetModules();
    expect(await busOf(cards, env, options, true)).toBe(bus);
  });

  test.each([
    ['one card', [cardAt(2)], {}, { turn: 3 }, 2],
    ["Slurm's cgroup", [cardAt(2)], slurm('0'), { turn: 3 }, 2],
    ["Slurm's cgroup with the node's numbers", [cardAt(2)], slurm('2'), {}, 2],
    ['the first of a whole node', FOUR, {}, { adapter: 0 }, 0],
    ['a card named in a job that has none', [cardAt(2)], { SLURM_JOB_ID: '7' }, { adapter: 0 }, 2],
  ])('needs no layer for %s', async (_, cards, env, options, bus) => {
    expect(await busOf(cards, env, options, false)).toBe(bus);
  });

  test.each([
    [FOUR, cuda(''), {}, /leaves this process no GPU/],
    [FOUR, cuda('-1'), {}, /leaves this process no GPU/],
    [FOUR, { SLURM_JOB_ID: '7' }, {}, /Slurm has assigned no GPU/],
    [FOUR, slurm('2'), { adapter: '0' }, /not among those of CUDA_VISIBLE_DEVICES=2/],
    [FOUR, slurm('2'), { adapter: '10:00.0' }, /not among those/],
    [FOUR, cuda('4'), {}, /not certain which/],
    [FOUR, cuda('MIG-1234'), {}, /not certain which/],
    [SWAPPED, slurm('0'), { adapter: '0' }, /not certain which.*ConstrainDevices/],
    [MIXED, cuda('1'), {}, /not certain which/],
    [AMD, { ROCR_VISIBLE_DEVICES: '1' }, {}, /Vulkan ignores ROCR_VISIBLE_DEVICES=1/],
  ])('is refused, case %#', async (cards, env, options, cause) => {
    await expect(busOf(cards, env, options, true)).rejects.toThrow(cause);
  });
});

test.runIf(process.platform === 'linux')('only the cards whose device files open are reachable', () => {
  const root = mkdtempSync(join(tmpdir(), 'magnon-cards-'));
  onTestFinished(() => rmSync(root, { recursive: true }));
  const write = (path, text = '') => {
    mkdirSync(dirname(join(root, path)), { recursive: true });
    writeFileSync(join(root, path), text);
  };
  for (const { address, minor, uuid } of FOUR)
    write(
      `proc/driver/nvidia/gpus/${address}/information`,
      `Model: \t A100\nGPU UUID: \t ${uuid}\nDevice Minor: \t ${minor}\n`,
    );
  for (const path of ['dev/nvidia2', 'dev/dri/renderD128', 'sys/class/drm/renderD128/dev']) write(path);
  write('pci/0000:c1:00.0/vendor', '0x1002\n');
  write('pci/0000:c1:00.0/device', '0x73bf\n');
  symlinkSync(join(root, 'pci/0000:c1:00.0'), join(root, 'sys/class/drm/renderD128/device'));
  expect(reachableCards(root)).toEqual([
    FOUR[2],
    { vendor: 'amd', address: '0000:c1:00.0', model: '0x73bf' },
  ]);
});

test('a machine with cards and no adapter is told why', () => {
  expect(explainCards({ env: cuda('MIG-1234'), cards: FOUR })).toMatch(/MIG slice.*whole GPU/);
  expect(explainCards({ env: {}, cards: FOUR })).toMatch(/graphics queue.*MIG mode/);
  const lacking = explainCards({ env: {}, cards: FOUR }, () => ['libEGL.so.1 is missing.']);
  expect([lacking.includes('libEGL'), lacking.includes('MIG')]).toEqual([true, false]);
  expect(explainCards({ env: {}, cards: [] })).toBe('');
});
