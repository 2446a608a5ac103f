import { joinOrigins, type Origin } from '@magnon/driver';
import { expectedOperators, withRewiring, type Engine, type Run, type Task } from '@magnon/engine';
import { buildLattice, InputError } from '@magnon/lattice';
import { defineCommand, ExitStatus } from '../../command.js';
import { deviceFields, documentOf, printResult } from '../../document.js';
import { createEngine, openGpu, type EngineOptions } from '../../engines.js';
import { choice, list, oneOf, single } from '../../flags/flag.js';
import { modelFlags, modelOf } from '../../flags/model.js';
import { betaFlags } from '../../flags/numbers.js';
import { engineFlags, outputFlags, samplingFlags } from '../../flags/sampling.js';
import { readInteger } from '../../flags/values.js';
import { useOf } from '../../gpu-engine.js';
import { showProgress } from '../../progress.js';
import { findAdapters } from '../devices.js';
import { compareEngines, FEWEST_CHAINS, type Comparison } from './compare.js';
import { describeComparisons } from './describe.js';
import { kinds, quantitiesOf, taskOf } from './tasks.js';

const DEFAULT_SIZE = 4;
const DEFAULT_BETA = 2;
/** By default a run updates about this many operators, a fraction of a second on the reference engine. */
const OPERATORS_PER_RUN = 1e6;
const MOST_SWEEPS = 100;

/** 65 chains are a full workgroup and a partial one. Long strings get fewer, since the reference engine is slow. */
function defaultEffort(task: Task, given?: number): { chains: number; sweeps: number } {
  const operators = expectedOperators(task);
  const chains = given ?? (operators < 1e4 ? 65 : operators < 3e5 ? FEWEST_CHAINS : 2);
  return {
    chains,
    sweeps: Math.max(2, Math.min(MOST_SWEEPS, Math.round(OPERATORS_PER_RUN / chains / operators))),
  };
}

/** Without `--engine` or `--device`, the GPU is checked if there is any adapter, and a warning says if there is none. */
async function wantsGpu({ engine = 'auto', device }: EngineOptions, warnings: string[]): Promise<boolean> {
  if (engine !== 'auto' || device !== undefined) return engine !== 'cpu';
  const found = await findAdapters();
  warnings.push(...found.warnings.map((warning) => `The GPU engine was not checked. ${warning}`));
  return found.adapters.length > 0;
}

export const crosscheck = defineCommand({
  name: 'crosscheck',
  description:
    'Compare the engines on a model: bit for bit on one seed, and by z-scores on independent seeds.',
  examples: [
    'magnon crosscheck',
    'magnon crosscheck --lattice bilayer --g 2.522 --size 8 --beta 4 --engine gpu',
    'magnon crosscheck --lattice chain --size 32 --kind power,exponential --json',
  ],
  flags: {
    ...modelFlags,
    size: { ...modelFlags.size, description: `${modelFlags.size.description} (default: ${DEFAULT_SIZE})` },
    ...betaFlags(`β, which also sets the projectors' length (default: ${DEFAULT_BETA})`),
    kind: list(`<${kinds.join('|')}>`, 'the chains to compare (default: all)', (text) => oneOf(kinds, text)),
    seed: samplingFlags.seed,
    chains: single(
      '<n>',
      `chains per run; z-scores need ${FEWEST_CHAINS} (default: up to 65)`,
      readInteger(1, 2 ** 16),
    ),
    sweeps: single('<n>', `measured sweeps per chain (default: up to ${MOST_SWEEPS})`, readInteger(1)),
    thermalization: single('<n>', 'sweeps per chain before those (default: half as many)', readInteger(0)),
    rewire: {
      ...samplingFlags.rewire,
      description: 'whether the thermal chain is rewired too (default: on)',
    },
    ...engineFlags,
    engine: choice(
      ['auto', 'cpu', 'gpu'],
      'cpu leaves out the GPU, gpu insists on it (default: auto, all there are)',
    ),
    json: outputFlags.json,
  },
  async run(options) {
    const {
      lattice: name = 'square',
      size = [DEFAULT_SIZE],
      g,
      boundary,
      beta = DEFAULT_BETA,
      seed = 1,
      rewire = 'on',
    } = options;
    const model = await modelOf({ ...options, size }, process.cwd());
    const effort = defaultEffort({ kind: 'thermal', model, beta, measure: 'all' }, options.chains);
    const { chains } = effort;
    const { sweeps = effort.sweeps, thermalization = Math.ceil(sweeps / 2) } = options;
    const reference = await createEngine({ engine: 'reference' });
    reference.checkFit([{ task: { kind: 'thermal', model, beta, measure: 'all' }, seed, chains }]);
    const lattice = buildLattice(model);

    const warnings: string[] = [];
    const kind = [...new Set(options.kind ?? (lattice.balanced ? kinds : (['thermal'] as const)))];
    if (!lattice.balanced) {
      const reason = 'The projectors cannot be checked, because the sublattices are of unequal size.';
      if (kind.some((each) => each !== 'thermal')) throw new InputError(reason);
      if (!options.kind) warnings.push(reason);
    }
    if (chains < FEWEST_CHAINS)
      warnings.push(`There are no z-scores: they need --chains ${FEWEST_CHAINS} or more.`);

    const gpu = (await wantsGpu(options, warnings)) ? await openGpu(options) : undefined;
    const engines: Engine[] = gpu ? [gpu] : [];
    const comparisons: Comparison[] = [];
    const origins: Origin[] = [];
    const progress = showProgress();
    try {
      engines.unshift(await createEngine({ engine: 'cpu', threads: options.threads }));
      for (const task of kind.map((each) => withRewiring(taskOf(each, lattice, beta), rewire))) {
        const run: Run = { spec: { task, seed, chains }, thermalization, goal: { sweeps }, maxBins: 1 };
        for (const engine of engines) engine.checkFit([run.spec]);
        const quantities = quantitiesOf(task, lattice);
        comparisons.push(...(await compareEngines(reference, engines, run, quantities, progress.update)));
        if (gpu?.team) origins.push({ devices: [useOf(gpu)], faults: [] });
      }
    } finally {
      progress.stop();
      await Promise.all(engines.map((engine) => engine.dispose()));
    }

    const agree = comparisons.every((comparison) => comparison.agree);
    const parameters = {
      ...{
        lattice: name,
        size: model.size.join('x'),
        g,
        boundary: boundary?.join(),
        beta,
        kind: kind.join(),
      },
      ...{
        seed,
        chains,
        sweeps,
        thermalization,
        rewire,
        engine: gpu ? 'gpu' : 'cpu',
        device: options.device,
        team: options.team,
      },
    };
    const document = documentOf('crosscheck', parameters, {
      agree,
      adapter: gpu?.adapter,
      ...deviceFields(joinOrigins(origins)),
      comparisons,
      warnings,
    });
    printResult(document, describeComparisons(comparisons, gpu?.adapter.name), options.json);
    return agree ? ExitStatus.done : ExitStatus.failed;
  },
});
