import { describeAdapter } from '@magnon/sampler-gpu';

/** The browser's fastest adapter. WebGPU may be missing altogether, or have none. */
export const findAdapter = async (): Promise<GPUAdapter | undefined> =>
  (await navigator.gpu?.requestAdapter({ powerPreference: 'high-performance' }).catch(() => null)) ??
  undefined;

/** What this device offers, in a sentence. */
export async function describeDevice(): Promise<string> {
  const count = navigator.hardwareConcurrency;
  const cpu = `${count} CPU core${count === 1 ? '' : 's'}`;
  if (!isSecureContext) return `WebGPU needs an https address or localhost, so runs use ${cpu}.`;
  const adapter = await findAdapter();
  if (!adapter) return `This browser has no WebGPU, so runs use ${cpu}.`;
  const { name, software } = describeAdapter(adapter.info);
  return software
    ? `This device has ${cpu}. Its WebGPU is only software (${name}), which is slower.`
    : `This device has ${cpu}, and WebGPU on ${name}.`;
}
