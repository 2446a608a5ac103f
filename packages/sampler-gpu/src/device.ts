import { EngineLostError } from '@magnon/engine';
import { DeviceError, OutOfMemoryError } from './errors.js';
import { digestSourceOf, FIRST_BANK, nameOf, sourceOf, type Variant } from './variant.js';

/** WebGPU's flags, which are globals only in a browser. */
export const Usage = {
  mapRead: 0x1,
  copySource: 0x4,
  copyTarget: 0x8,
  uniform: 0x40,
  storage: 0x80,
  queryResolve: 0x200,
} as const;
const MAP_READ = 0x1;
const COMPUTE_STAGE = 0x4;

/** The first bindings. All the others are writable storage. */
const BINDING_TYPES: readonly GPUBufferBindingType[] = ['uniform', 'read-only-storage', 'read-only-storage'];
const ERROR_FILTERS = ['validation', 'internal', 'out-of-memory'] as const;
/** A call can fail a moment before the device says that it is lost. */
const LOSS_NOTICE_MILLISECONDS = 50;

/** A stretch of a buffer, in bytes. */
export interface Span {
  readonly buffer: GPUBuffer;
  readonly offset: number;
  readonly size: number;
  /** Whether reading it also sets it to zero. */
  readonly clear?: boolean;
}

/** A `GPUDevice` whose failures become exceptions, with the pipelines that have been compiled for it. */
export class Device {
  /** The time that compiling has taken. */
  compileSeconds = 0;
  /** The submissions of sweeps that have not ended. */
  underWay = 0;
  /** While there is one, it times all compute passes. */
  stopwatch?: { mark(label: string): GPUComputePassTimestampWrites };
  private readonly pipelines = new Map<string, Promise<GPUComputePipeline>>();
  private loss?: GPUDeviceLostInfo;

  /** Every wait for the device goes through `during`, in which a platform can see to its polling. */
  constructor(
    readonly raw: GPUDevice,
    private readonly during = <Value>(wait: Promise<Value>) => wait,
  ) {
    void raw.lost.then((loss) => (this.loss = loss));
  }

  /** The kernel's bindings, with this many buffers of words. */
  bindings(banks: number): GPUBindGroupLayout {
    return this.raw.createBindGroupLayout({
      entries: Array.from({ length: FIRST_BANK + banks }, (_, binding) => {
        const type = BINDING_TYPES[binding] ?? 'storage';
        return { binding, visibility: COMPUTE_STAGE, buffer: { type, hasDynamicOffset: type === 'uniform' } };
      }),
    });
  }

  /** Compiles the kernel for one variant of the chain, the first time that it is needed. */
  pipeline(constants: Variant, banks: number): Promise<GPUComputePipeline> {
    return this.compile(`${nameOf(constants)}/${banks}`, () => ({
      layout: this.raw.createPipelineLayout({ bindGroupLayouts: [this.bindings(banks)] }),
      compute: { module: this.raw.createShaderModule({ code: sourceOf(constants, banks) }), constants },
    }));
  }

  digestPipeline(banks: number): Promise<GPUComputePipeline> {
    return this.compile(`digest/${banks}`, () => ({
      layout: 'auto',
      compute: { module: this.raw.createShaderModule({ code: digestSourceOf(banks) }) },
    }));
  }

  /** Submits one compute pass. Call it within `attempt`. */
  compute(label: string, record: (pass: GPUComputePassEncoder) => void): void {
    const encoder = this.raw.createCommandEncoder();
    const pass = encoder.beginComputePass({ timestampWrites: this.stopwatch?.mark(label) });
    record(pass);
    pass.end();
    this.raw.queue.submit([encoder.finish()]);
  }

  /** Makes WebGPU calls at once, and rejects if one of them or the promise that they give fails. */
  async attempt<Value>(calls: () => Value | Promise<Value>): Promise<Value> {
    for (const filter of ERROR_FILTERS) this.raw.pushErrorScope(filter);
    const outcome = (async () => calls())();
    const scopes = ERROR_FILTERS.toReversed().map(async (filter) => ({
      filter,
      error: await this.raw.popErrorScope(),
    }));
    const [result, ...popped] = await this.during(Promise.allSettled([outcome, ...scopes]));
    if (result.status === 'rejected') await new Promise((wake) => setTimeout(wake, LOSS_NOTICE_MILLISECONDS));
    if (this.loss)
      throw new EngineLostError(`The GPU was lost (${this.loss.message.trim() || this.loss.reason}).`);
    for (const scope of popped) {
      if (scope.status === 'fulfilled' && scope.value.error)
        throw errorOf(scope.value.filter, scope.value.error);
    }
    if (result.status === 'fulfilled') return result.value;
    const { reason: cause } = result;
    throw new DeviceError(`The GPU failed: ${cause instanceof Error ? cause.message : cause}`, { cause });
  }

  /** Copies spans as they are once the work submitted so far has ended. Later work need not wait for the result. */
  read(spans: readonly Span[]): Promise<Uint32Array[]> {
    return this.inspect(spans, (parts) => parts.map((words) => words.slice()));
  }

  /** `read` with no further copy: the words last only as long as `use`. They are fetched once `turn` has come. */
  async inspect<Value>(
    spans: readonly Span[],
    use: (parts: Uint32Array[]) => Value | Promise<Value>,
    turn?: Promise<unknown>,
  ): Promise<Value> {
    let size = 0;
    const starts = spans.map((span) => (size += span.size) - span.size);
    let staging: GPUBuffer | undefined;
    try {
      const mapped = await this.attempt(async () => {
        const target = this.raw.createBuffer({ size, usage: Usage.mapRead | Usage.copyTarget });
        staging = target;
        const encoder = this.raw.createCommandEncoder();
        spans.forEach((span, index) => {
          encoder.copyBufferToBuffer(span.buffer, span.offset, target, starts[index], span.size);
          if (span.clear) encoder.clearBuffer(span.buffer, span.offset, span.size);
        });
        this.raw.queue.submit([encoder.finish()]);
        await target.mapAsync(MAP_READ);
        return target;
      });
      await turn;
      const bytes = await this.attempt(() => mapped.getMappedRange());
      return await use(spans.map((span, index) => new Uint32Array(bytes, starts[index], span.size / 4)));
    } finally {
      staging?.destroy();
    }
  }

  private compile(name: string, describe: () => GPUComputePipelineDescriptor): Promise<GPUComputePipeline> {
    const began = performance.now();
    const pipeline =
      this.pipelines.get(name) ??
      this.attempt(() => this.raw.createComputePipelineAsync(describe())).finally(
        () => (this.compileSeconds += (performance.now() - began) / 1000),
      );
    this.pipelines.set(name, pipeline);
    return pipeline;
  }
}

function errorOf(filter: GPUErrorFilter, { message }: GPUError): Error {
  if (filter !== 'out-of-memory')
    return new DeviceError(`The GPU refused the work (${filter} error): ${message}`);
  return new OutOfMemoryError('The GPU ran out of memory. Use fewer chains, or lower its memory budget.', {
    cause: message,
  });
}

/** Marks a promise that is awaited later, so that a failure in the meantime does not end the process. */
export function awaitedLater<Value>(promise: Promise<Value>): Promise<Value> {
  promise.catch(() => {});
  return promise;
}
