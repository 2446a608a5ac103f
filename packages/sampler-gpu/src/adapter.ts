/** What an adapter says about itself. */
export interface AdapterDescription {
  readonly name: string;
  readonly driver: string;
  /** Whether it runs on the CPU. */
  readonly software: boolean;
}

/** Not every software adapter admits to being one: llvmpipe does not. */
const SOFTWARE_NAMES = /swiftshader|llvmpipe|lavapipe|softpipe|basic.render|\bwarp\b|software|\bnull\b/i;

/** An adapter's name and driver, and whether it is software. */
export function describeAdapter(info: GPUAdapterInfo): AdapterDescription {
  const { vendor, architecture, device, description, isFallbackAdapter } = info;
  return {
    name: device || `${vendor} ${architecture}`.trim() || 'unnamed adapter',
    driver: description,
    software: isFallbackAdapter || SOFTWARE_NAMES.test([vendor, architecture, device, description].join(' ')),
  };
}

/** What lets more chains run side by side, with larger teams and more of their arrays in workgroup memory. */
const WANTED_LIMITS = [
  'maxBufferSize',
  'maxStorageBufferBindingSize',
  'maxStorageBuffersPerShaderStage',
  'maxComputeInvocationsPerWorkgroup',
  'maxComputeWorkgroupSizeX',
  'maxComputeWorkgroupStorageSize',
] as const;

/** Requests a device with the adapter's real limits on buffers and workgroups, and its clock. WebGPU's defaults work too. */
export function requestDevice(adapter: GPUAdapter): Promise<GPUDevice> {
  const requiredLimits = Object.fromEntries(WANTED_LIMITS.map((name) => [name, adapter.limits[name]]));
  const requiredFeatures = (['timestamp-query'] as const).filter((name) => adapter.features.has(name));
  return adapter.requestDevice({ requiredLimits, requiredFeatures });
}
