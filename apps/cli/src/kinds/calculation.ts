import {
  engineParameters,
  outputParameters,
  parameter,
  readInput,
  types,
  type Calculation,
  type ComparedEngine,
} from '@magnon/definition';
import { defineCommand, type Command } from '../command.js';
import { findAdapters } from '../commands/devices.js';
import { createEngine, openGpu, type EngineOptions } from '../engines.js';
import { runOnce } from './once.js';

const comparedEngines = {
  ...engineParameters,
  engine: parameter(types.choice(['auto', 'cpu', 'gpu']), 'cpu leaves out the GPU, gpu insists on it', {
    automatic: 'auto, all there are',
  }),
};

/** Without `--engine` or `--device`, the GPU is used if there is any adapter, and a warning says if there is none. */
async function wantsGpu({ engine = 'auto', device }: EngineOptions, warnings: string[]): Promise<boolean> {
  if (engine !== 'auto' || device !== undefined) return engine !== 'cpu';
  const found = await findAdapters();
  warnings.push(...found.warnings.map((warning) => `The GPU engine was not checked. ${warning}`));
  return found.adapters.length > 0;
}

/** The command of a calculation. It opens engines only for one that asks for them. */
export function calculationCommand(calculation: Calculation): Command {
  const ofEngines = calculation.comparesEngines ? comparedEngines : {};
  return defineCommand({
    ...calculation,
    parameters: { ...calculation.parameters, ...ofEngines, ...outputParameters },
    async run(_, call) {
      const options: EngineOptions = readInput(ofEngines, call.input);
      const { threads, device, team } = options;
      const opened: ComparedEngine[] = [];
      const warnings: string[] = [];
      async function engines() {
        if (await wantsGpu(options, warnings)) opened.push(await openGpu(options));
        opened.unshift(await createEngine({ engine: 'cpu', threads }));
        return opened;
      }
      return runOnce(calculation, call, { engines }, (document) => ({
        ...document,
        parameters: { ...document.parameters, ...(opened.length > 0 && { device, team }) },
        warnings: [...document.warnings, ...warnings],
      })).finally(() => Promise.all(opened.map((engine) => engine.dispose())));
    },
  });
}
