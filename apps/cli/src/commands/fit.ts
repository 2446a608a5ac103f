import type { ImportedGap } from '@magnon/campaign';
import { gapEstimators } from '@magnon/fitting';
import { InputError } from '@magnon/lattice';
import { formatEstimate } from '@magnon/statistics';
import { defineCommand, ExitStatus } from '../command.js';
import { documentOf, printResult } from '../document.js';
import { choice, single } from '../flags/flag.js';
import { betaFlags } from '../flags/numbers.js';
import { outputFlags } from '../flags/sampling.js';
import { readInteger, readNumber, readPositive } from '../flags/values.js';
import { prepareOutput, saveOutput } from '../output.js';
import { autoResampler } from '../resampler.js';

export const fit = defineCommand({
  name: 'fit',
  description: 'Find the gap in an imaginary-time correlator from any code, on any overall scale.',
  examples: [
    'magnon fit correlator.csv --tmin 0.5 --tmax 6',
    'magnon fit thermal.dat --beta 32 --method moments --json',
    'magnon fit corrfitter.data --spacing 0.125 --tag staggered',
    'magnon fit blocks.dat --times tau.dat --resampled jackknife',
  ],
  arguments: { '<file>': 'bins of G(τ) as a table, tagged lines or blocks; or lines `τ mean error`' },
  flags: {
    method: choice(gapEstimators, 'how to get the gap from the correlation (default: fit)'),
    ...betaFlags('the period of a thermal correlator, with G(β − τ) = ±G(τ), in the unit of τ'),
    spacing: single('<number>', 'the step in τ of a file without times, which starts at τ = 0', readPositive),
    times: single('<file>', 'a file that lists the values of τ, in place of --spacing', String),
    tag: single('<name>', 'which lines to read, if the file has several tags', String),
    tmin: single('<τ>', 'the first time to fit (default: the first)', readNumber),
    tmax: single('<τ>', 'the last time to fit (default: the last)', readNumber),
    resampled: choice(['jackknife', 'bootstrap', 'none'], 'what the rows are, if they are not bins'),
    seed: single('<n>', "fixes the bootstrap's draws (default: 1)", readInteger(0)),
    json: outputFlags.json,
    out: { ...outputFlags.out, description: 'write the result and a report into this folder' },
  },
  async run(
    { method = 'fit', beta, spacing, times, tag, tmin, tmax, resampled, seed = 1, json, out },
    [file],
  ) {
    const { fitImported, readCorrelator } = await import('@magnon/campaign');
    const correlator = { ...readCorrelator(file, { spacing, times, tag }), period: beta };
    if (out !== undefined) prepareOutput(out);
    const options = { estimator: method, tmin, tmax, resampled, seed, resampler: autoResampler };
    const result = await fitImported(correlator, options).catch((error: unknown) => {
      throw error instanceof InputError ? new InputError(`${file}: ${error.message}`) : error;
    });
    const document = documentOf(
      'fit',
      { file, method, beta, spacing, times, tag, tmin, tmax, resampled, seed },
      result,
    );
    printResult(document, describe(result), json);
    if (out !== undefined) await saveOutput(out, document);
    return ExitStatus.done;
  },
});

function describe({ gap, fit, rows, bins, correlation }: ImportedGap): string {
  const quality =
    fit && `${fit.poles.length} pole(s), χ²/dof = ${fit.chiSquared.toFixed(1)}/${fit.degreesOfFreedom}`;
  const data = `${rows === 1 ? 'Means with errors' : `${rows} rows in ${bins} bins`}, ${correlation.times.length} times`;
  return `${[data, quality].filter(Boolean).join('; ')}\n\ngap = ${formatEstimate(gap)}  (statistical and systematic errors)`;
}
