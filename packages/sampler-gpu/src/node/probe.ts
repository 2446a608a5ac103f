import { execFile } from 'node:child_process';
import { createRequire } from 'node:module';
import { pathToFileURL } from 'node:url';
import { promisify } from 'node:util';
import { describeAdapter } from '../adapter.js';
import { driverVariables, hasDeviceFile } from './drivers.js';

/** A driver may take seconds to wake each idle card of a node. */
const TIMEOUT_MILLISECONDS = 30_000;

const PRINT_BEST_ADAPTER = `
  globalThis.gpu = (await import(process.argv[1])).create([]);
  const { info } = await gpu.requestAdapter({ powerPreference: 'high-performance' });
  const { vendor, architecture, device, description, isFallbackAdapter } = info;
  process.stdout.write(JSON.stringify({ vendor, architecture, device, description, isFallbackAdapter }), () => process.exit());
`;

/** Asks Dawn for its best adapter in a process of its own, with these variables added to the environment. */
export async function runProbe(
  variables: Record<string, string> = {},
): Promise<{ stdout: string; stderr: string }> {
  const dawn = pathToFileURL(createRequire(import.meta.url).resolve('webgpu')).href;
  return promisify(execFile)(process.execPath, ['--input-type=module', '--eval', PRINT_BEST_ADAPTER, dawn], {
    timeout: TIMEOUT_MILLISECONDS,
    env: { ...process.env, ...driverVariables(process.env), ...variables },
  });
}

/**
 * Whether this machine has a usable GPU that is not software. It never throws and prints nothing: Dawn warns about
 * missing drivers on stderr, and a bad driver can crash, so the question goes to a process of its own.
 */
export async function hasHardwareAdapter(): Promise<boolean> {
  if (process.platform === 'linux' && !hasDeviceFile()) return false;
  try {
    const { stdout } = await runProbe();
    return !describeAdapter(JSON.parse(stdout) as GPUAdapterInfo).software;
  } catch {
    return false;
  }
}
