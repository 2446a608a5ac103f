import { requestDevice } from './adapter.js';
import { createGpuEngine as createOnDevice, type GpuEngine, type GpuOptions } from './engine.js';
import { DeviceError } from './errors.js';
import { claimAdapter, type CardOptions } from './node/claim.js';
import { findAdapters, type AdapterListing } from './node/dawn.js';
import { napDuring, withNaps } from './node/naps.js';
import { withNavigatorGpu } from './node/navigator.js';

export { DRIVER_ADVICE, explainNoAdapter, type AdapterListing } from './node/dawn.js';
export { hasHardwareAdapter } from './node/probe.js';

/** Which card the GPU engine opens under Node, and how it uses it. */
export interface NodeGpuOptions extends GpuOptions, CardOptions {}

/** The GPU engine under Node, which owns its device. */
export interface NodeGpuEngine extends GpuEngine {
  /** Runs `use` with the engine's adapter as that of `navigator.gpu`. It works after `dispose` too. */
  asNavigatorGpu<Value>(use: () => Promise<Value>): Promise<Value>;
}

/** The adapters that Dawn finds on this machine. Throws a `DeviceError` if Dawn is not installed. */
export const listAdapters = async (): Promise<AdapterListing[]> =>
  (await findAdapters()).map(({ listing }) => listing);

/** The GPU engine on a device of its own, which `dispose` destroys. With no adapter, it says what to install. */
export async function createGpuEngine(options: NodeGpuOptions = {}): Promise<NodeGpuEngine> {
  const { request, listing } = await claimAdapter(options);
  const adapter = await request();
  if (!adapter) throw new DeviceError(`${listing.name} is no longer available.`);
  const device = await requestDevice(adapter);
  try {
    const engine = createOnDevice(device, options);
    return {
      ...engine,
      adapter: listing,
      get team() {
        return engine.team;
      },
      chooseTeam: (task) => napDuring(engine.chooseTeam(task)),
      countSteps: (task, team) => napDuring(engine.countSteps(task, team)),
      open: async (specs, snapshots) => withNaps(await napDuring(engine.open(specs, snapshots))),
      asNavigatorGpu: (use) => withNavigatorGpu(request, use),
      dispose: async () => device.destroy(),
    };
  } catch (error) {
    device.destroy();
    throw error;
  }
}

/** The name that the CPU engine's `/node` entry has too, so that a program changes engines by changing one import. */
export const createEngine = createGpuEngine;
