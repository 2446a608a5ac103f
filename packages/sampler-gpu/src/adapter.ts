/** What an adapter says about itself. */
export interface AdapterDescription {
  readonly name: string;
  readonly driver: string;
  /** Whether it runs on the CPU. */
  readonly software: boolean;
}

/** Not every software adapter admits to being one: llvmpipe does not. */
const SOFTWARE_NAMES = /swiftshader|llvmpipe|lavapipe|softpipe|basic.render|\bwarp\b|software|\bnull\b/i;

export function describeAdapter(info: GPUAdapterInfo): AdapterDescription {
  const { vendor, architecture, device, description, isFallbackAdapter } = info;
  return {
    name: device || `${vendor} ${architecture}`.trim() || 'unnamed adapter',
    driver: description,
    software: isFallbackAdapter || SOFTWARE_NAMES.test([vendor, architecture, device, description].join(' ')),
  };
}

/** Requests a device with the adapter's real limits on buffers. WebGPU's defaults work too, in more dispatches. */
export function requestDevice(adapter: GPUAdapter): Promise<GPUDevice> {
  const { maxBufferSize, maxStorageBufferBindingSize } = adapter.limits;
  return adapter.requestDevice({ requiredLimits: { maxBufferSize, maxStorageBufferBindingSize } });
}
