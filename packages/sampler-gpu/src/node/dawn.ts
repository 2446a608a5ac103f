import { InputError } from '@magnon/lattice';
import { describeAdapter, type AdapterDescription } from '../adapter.js';
import { DeviceError } from '../errors.js';
import { reachableCards } from './cards.js';
import { driverVariables, nvidiaFaults } from './drivers.js';
import { explainLoadFailure } from './load-failure.js';
import { explainCards } from './pinning.js';
import { toggleOptions } from './toggles.js';

/** An adapter of this machine. */
export interface AdapterListing extends AdapterDescription {
  readonly index: number;
  readonly backend: string;
  readonly limits: {
    /** In bytes. */
    readonly maxBufferSize: number;
    readonly maxStorageBufferBindingSize: number;
    readonly maxComputeWorkgroupsPerDimension: number;
  };
}

export interface FoundAdapter {
  readonly listing: AdapterListing;
  /** Its maker, in lower case. */
  readonly vendor: string;
  /** An adapter gives one device, so each needs a request of its own. Of identical cards, it gives the first. */
  request(): Promise<GPUAdapter | null>;
}

type Create = (options: string[]) => GPU;

/** What to do about a machine with no adapter. */
export const DRIVER_ADVICE =
  "On Linux, install the Vulkan loader (libvulkan1) and the GPU's Vulkan driver: NVIDIA's own with libegl1 and libxext6, or " +
  'mesa-vulkan-drivers for AMD and Intel. On macOS and Windows, update the system or the graphics driver. ' +
  'To try the engine without a GPU, install SwiftShader and set VK_ICD_FILENAMES to its vk_swiftshader_icd.json.';

/** That there is no adapter, why if the machine tells, and what to do. */
export function explainNoAdapter(): string {
  const files = process.env.VK_DRIVER_FILES ?? process.env.VK_ICD_FILENAMES;
  const limit = files
    ? `Vulkan was told to look only at ${files}, by VK_DRIVER_FILES or VK_ICD_FILENAMES. `
    : '';
  return `No GPU adapter was found. ${limit}${explainHiddenCard() || DRIVER_ADVICE}`;
}

/** Collecting one of these while a device of it lives crashes the process, so they are kept. */
const instances = new Map<string, GPU>();

async function loadDawn(): Promise<Create> {
  const toggles = toggleOptions(process.env);
  Object.assign(process.env, driverVariables(process.env));
  try {
    const { create } = await import('webgpu');
    return (options) => create([...options, ...toggles]);
  } catch (cause) {
    throw new DeviceError(explainLoadFailure(cause), { cause });
  }
}

function request(create: Create, options: string[]): Promise<GPUAdapter | null> {
  // An instance keeps the cards that it was shown when it began.
  const key = [
    ...options,
    process.env.DRI_PRIME,
    process.env.MESA_VK_DEVICE_SELECT_FORCE_DEFAULT_DEVICE,
  ].join();
  const instance = instances.get(key) ?? create(options);
  instances.set(key, instance);
  // The kernel needs nothing beyond the compatibility level, which is all that OpenGL ES offers.
  return instance.requestAdapter({ featureLevel: 'compatibility', powerPreference: 'high-performance' });
}

/** Dawn names its adapters only in the error that it gives for a name that none of them has. */
async function adapterNames(create: Create, options: string[]): Promise<{ backend: string; name: string }[]> {
  try {
    await request(create, [...options, 'adapter=(none)']);
    return [];
  } catch (error) {
    const lines = String(error).matchAll(/backend: '(\w+)', name: '(.*)'/g);
    // The null backend computes nothing.
    return [...lines]
      .map(([, backend, name]) => ({ backend, name }))
      .filter(({ backend }) => backend !== 'null');
  }
}

/** All adapters, the fastest kind first. OpenGL ES is tried only if the platform's own interface has none. */
export async function findAdapters(): Promise<FoundAdapter[]> {
  const create = await loadDawn();
  let names = await adapterNames(create, []);
  if (names.length === 0) names = await adapterNames(create, ['backend=opengles']);
  const found: FoundAdapter[] = [];
  for (const { backend, name } of names) {
    const ask = () => request(create, [`backend=${backend}`, `adapter=${name}`]);
    const adapter = await ask();
    if (!adapter) continue;
    const { maxBufferSize, maxStorageBufferBindingSize, maxComputeWorkgroupsPerDimension } = adapter.limits;
    const limits = { maxBufferSize, maxStorageBufferBindingSize, maxComputeWorkgroupsPerDimension };
    found.push({
      request: ask,
      vendor: adapter.info.vendor,
      listing: { index: found.length, ...describeAdapter(adapter.info), name, backend, limits },
    });
  }
  return found;
}

/** For a machine with no hardware adapter: why its card is not one. It is empty if no card can be opened. */
export const explainHiddenCard = (): string =>
  explainCards({ env: process.env, cards: reachableCards() }, () => nvidiaFaults(process.env));

/** A longer number is a part of a name, as in 4090. */
export const isIndex = (wanted: unknown): boolean => /^\d\d?$/.test(String(wanted));

/** The adapter with this index or with this in its name. By default the first that is not software, if there is one. */
export function chooseAdapter(found: readonly FoundAdapter[], wanted?: number | string): FoundAdapter {
  if (found.length === 0) throw new DeviceError(explainNoAdapter());
  if (wanted === undefined) return found.find(({ listing }) => !listing.software) ?? found[0];
  const text = String(wanted).toLowerCase();
  const chosen = found.find(({ listing: { index, name } }) =>
    isIndex(text) ? index === Number(text) : name.toLowerCase().includes(text),
  );
  if (chosen) return chosen;
  const choices = found.map(({ listing: { index, name } }) => `${index} (${name})`).join(', ');
  throw new InputError(`There is no GPU adapter "${wanted}". The adapters are: ${choices}.`);
}
