import type { Engine } from '@magnon/engine';
import type { Options } from './flags/flag.js';
import type { engineFlags } from './flags/sampling.js';

export type EngineOptions = Options<typeof engineFlags>;

export interface Engines {
  readonly engine: Engine;
  /** For pilot runs, whose few chains cannot fill a GPU. */
  readonly pilotEngine: Engine;
}

/** The one place that chooses an engine. Each is loaded only when it is chosen. */
export async function createEngine({ engine = 'auto', threads }: EngineOptions): Promise<Engine> {
  if (engine === 'reference') return (await import('@magnon/sampler-reference')).createReferenceEngine();
  return (await import('@magnon/sampler-cpu/node')).createCpuEngine({ threads });
}

/** Runs `use`, and releases the threads and the device however it ends. */
export async function withEngines<Value>(
  options: EngineOptions,
  use: (engines: Engines) => Promise<Value>,
): Promise<Value> {
  const engine = await createEngine(options);
  let pilotEngine = engine;
  try {
    if (engine.name === 'gpu') pilotEngine = await createEngine({ engine: 'cpu', threads: options.threads });
    return await use({ engine, pilotEngine });
  } finally {
    await Promise.all([...new Set([engine, pilotEngine])].map((open) => open.dispose()));
  }
}
