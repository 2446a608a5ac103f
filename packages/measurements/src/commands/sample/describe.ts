import type { About, Content } from '@magnon/definition';
import * as z from 'zod/mini';
import { symbolOf } from '../../shared/estimators/observables.js';
import type { sampleSchema } from '../../shared/estimators/thermal-run.js';
import { describeFailed, diagnosticsOf, diagnosticsOfRuns } from '../../shared/figures/diagnostics.js';

/** A terminal has room for these in the table of a scan. */
const MAIN = ['energy', 'specificHeat', 'susceptibility', 'structureFactor', 'stiffness', 'binderRatio'];

export function describeSample(
  { observables, diagnostics, digest }: z.output<typeof sampleSchema>,
  { source }: About,
): Content {
  const isTask = source.path !== '';
  const checksOf = new Map(Object.entries(diagnostics));
  return {
    subject: 'Observables',
    quantities: Object.entries(observables).map(([key, value]) => ({
      key,
      name: symbolOf(key),
      value,
      aside: !MAIN.includes(key),
    })),
    summary: {
      header: ['Observable', 'Value', 'Autocorrelation time (sweeps)', 'Failed checks'],
      rows: Object.entries(observables).map(([name, value]) => [
        name,
        value,
        checksOf.get(name)?.autocorrelationTime,
        describeFailed(checksOf.get(name)?.failed),
      ]),
    },
    notes: digest ? [`Digest ${digest}`] : [],
    // A job has many tasks, so each gets all its observables in the same figures.
    figures: isTask
      ? diagnosticsOfRuns(
          'each observable',
          [...checksOf].map(([name, found]) => ({ label: symbolOf(name), diagnostics: found })),
        )
      : [...checksOf].flatMap(([name, found]) => diagnosticsOf(name, symbolOf(name), found)),
  };
}
