/** The time since this program began. */
export const wallSeconds = (): number => performance.now() / 1000;

/** The time that all its threads have computed for. It is infinite in a browser, which does not tell. */
export function processorSeconds(): number {
  const usage = globalThis.process?.cpuUsage?.();
  return usage ? (usage.user + usage.system) / 1e6 : Infinity;
}
