import { gapEstimators } from '@magnon/analysis';
import type { ImportedGap } from '@magnon/campaign';
import { InputError } from '@magnon/lattice';
import { formatEstimate } from '@magnon/statistics';
import { defineCommand, ExitStatus } from '../command.js';
import { documentOf, printResult } from '../document.js';
import { choice, single } from '../flags/flag.js';
import { outputFlags } from '../flags/sampling.js';
import { readInteger, readPositive } from '../flags/values.js';
import { prepareOutput, saveOutput } from '../output.js';
import { autoResampler } from '../resampler.js';

export const fit = defineCommand({
  name: 'fit',
  description: 'Find the gap in an imaginary-time correlator from any code, on any overall scale.',
  examples: [
    'magnon fit correlator.csv',
    'magnon fit thermal.dat --beta 32 --method moments --json',
    'magnon fit corrfitter.data --spacing 0.125 --tag staggered',
  ],
  arguments: { '<file>': 'a header of τ values and a row of G(τ) for each bin, or lines `tag G0 G1 …`' },
  flags: {
    method: choice(gapEstimators, 'how to get the gap from the correlation (default: fit)'),
    beta: single('<number>', 'the period of a thermal correlator, with G(β − τ) = G(τ)', readPositive),
    spacing: single(
      '<number>',
      'the step in τ of a file without a header, which starts at τ = 0',
      readPositive,
    ),
    tag: single('<name>', 'which lines to read, if the file has several tags', String),
    seed: single('<n>', "fixes the bootstrap's draws (default: 1)", readInteger(0)),
    json: outputFlags.json,
    out: { ...outputFlags.out, description: 'write the result and a report into this folder' },
  },
  async run({ method = 'fit', beta, spacing, tag, seed = 1, json, out }, [file]) {
    const { fitImported, readCorrelator } = await import('@magnon/campaign');
    const correlator = { ...readCorrelator(file, { spacing, tag }), period: beta };
    if (out !== undefined) prepareOutput(out);
    const result = await fitImported(correlator, { estimator: method, seed, resampler: autoResampler }).catch(
      (error: unknown) => {
        throw error instanceof InputError ? new InputError(`${file}: ${error.message}`) : error;
      },
    );
    const document = documentOf('fit', { file, method, beta, spacing, tag, seed }, result);
    printResult(document, describe(result), json);
    if (out !== undefined) await saveOutput(out, document);
    return ExitStatus.done;
  },
});

function describe({ gap, fit, rows, bins, correlation }: ImportedGap): string {
  const quality =
    fit && `${fit.poles.length} pole(s), χ²/dof = ${fit.chiSquared.toFixed(1)}/${fit.degreesOfFreedom}`;
  const data = `${rows} rows in ${bins} bins, ${correlation.times.length} times`;
  return `${[data, quality].filter(Boolean).join('; ')}\n\ngap = ${formatEstimate(gap)}`;
}
