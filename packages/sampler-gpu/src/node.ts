import { totalmem } from 'node:os';
import { requestDevice } from './adapter.js';
import { Device } from './device.js';
import { engineOn, type GpuEngine, type GpuOptions, type ProfiledGpuEngine } from './engine.js';
import { DeviceError } from './errors.js';
import { reachableCards } from './node/cards.js';
import { claimAdapter, type CardOptions } from './node/claim.js';
import { findAdapters, type AdapterListing } from './node/dawn.js';
import { defaultMemory } from './node/memory.js';
import { napDuring } from './node/naps.js';
import { withNavigatorGpu } from './node/navigator.js';

export { DRIVER_ADVICE, explainHiddenCard, explainNoAdapter, type AdapterListing } from './node/dawn.js';
export { hasHardwareAdapter } from './node/probe.js';

/** Which card the GPU engine opens under Node, and how it uses it. Without `memory`, it asks the card's driver. */
export interface NodeGpuOptions extends GpuOptions, CardOptions {
  /** The bytes that this process may use. The default `memory` leaves room in them for checkpoints. Default: the machine's. */
  readonly hostMemory?: number;
}

/** The GPU engine under Node, which owns its device. */
export interface NodeGpuEngine extends GpuEngine {
  /** Runs `use` with the engine's adapter as that of `navigator.gpu`. It works after `dispose` too. */
  asNavigatorGpu<Value>(use: () => Promise<Value>): Promise<Value>;
}

/** The adapters that Dawn finds on this machine. Throws a `DeviceError` if Dawn is not installed. */
export const listAdapters = async (): Promise<AdapterListing[]> =>
  (await findAdapters()).map(({ listing }) => listing);

/** Holding the process to a card hides the others, and so would change what a second request for an index means. */
const claims = new Map<string, Awaited<ReturnType<typeof claimAdapter>>>();

/** The GPU engine on a device of its own, which `dispose` destroys. With no adapter, it says what to install. */
export async function createGpuEngine(
  options: NodeGpuOptions = {},
): Promise<ProfiledGpuEngine & NodeGpuEngine> {
  const wish = JSON.stringify([options.adapter, options.turn]);
  const claim = claims.get(wish) ?? (await claimAdapter(options));
  claims.set(wish, claim);
  const { request, listing, cards } = claim;
  // Processes that take turns have a card each, but share the host.
  const sharers = options.turn === undefined ? 1 : Math.max(1, reachableCards().length);
  const { hostMemory = totalmem(), memory = await defaultMemory(cards, hostMemory / sharers) } = options;
  const adapter = await request();
  if (!adapter) throw new DeviceError(`${listing.name} is no longer available.`);
  const device = await requestDevice(adapter);
  try {
    return Object.assign(engineOn(new Device(device, napDuring), { ...options, memory }), {
      adapter: listing,
      asNavigatorGpu: <Value>(use: () => Promise<Value>) => withNavigatorGpu(request, use),
      dispose: async () => device.destroy(),
    });
  } catch (error) {
    device.destroy();
    throw error;
  }
}

/** The name that the CPU engine's `/node` entry has too, so that a program changes engines by changing one import. */
export const createEngine = createGpuEngine;
