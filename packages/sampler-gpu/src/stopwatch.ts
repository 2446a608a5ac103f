import { Usage, type Device } from './device.js';

/** The most that WebGPU allows in one set. */
const QUERIES = 4096;

/** Times compute passes by the device's own clock, which no delay of the host reaches. */
export class Stopwatch {
  private sets: { readonly querySet: GPUQuerySet; readonly labels: string[] }[] = [];

  constructor(private readonly device: Device) {}

  /** What makes a pass count under this label. */
  mark(label: string): GPUComputePassTimestampWrites {
    if (2 * (this.sets.at(-1)?.labels.length ?? QUERIES) >= QUERIES) {
      const querySet = this.device.raw.createQuerySet({ type: 'timestamp', count: QUERIES });
      this.sets.push({ querySet, labels: [] });
    }
    const { querySet, labels } = this.sets[this.sets.length - 1];
    const first = 2 * (labels.push(label) - 1);
    return { querySet, beginningOfPassWriteIndex: first, endOfPassWriteIndex: first + 1 };
  }

  /** The seconds under each label. */
  async read(): Promise<Record<string, number>> {
    const { device } = this;
    const seconds: Record<string, number> = {};
    for (const { querySet, labels } of this.sets.splice(0)) {
      const size = 16 * labels.length;
      const [words] = await device.attempt(() => {
        const buffer = device.raw.createBuffer({ size, usage: Usage.queryResolve | Usage.copySource });
        const encoder = device.raw.createCommandEncoder();
        encoder.resolveQuerySet(querySet, 0, 2 * labels.length, buffer, 0);
        device.raw.queue.submit([encoder.finish()]);
        return device.read([{ buffer, offset: 0, size }]).finally(() => buffer.destroy());
      });
      querySet.destroy();
      const nanoseconds = new BigInt64Array(words.buffer);
      labels.forEach((label, at) => {
        // A device may reset its clock.
        const elapsed = Math.max(0, Number(nanoseconds[2 * at + 1] - nanoseconds[2 * at]));
        seconds[label] = (seconds[label] ?? 0) + elapsed / 1e9;
      });
    }
    return seconds;
  }
}
