import type { ThermalResult } from '@magnon/measurements';
import * as z from 'zod/mini';
import { label, type Label } from '../figure/label.js';
import type { Content } from '../page/section.js';
import {
  binDiagnostics,
  describeFailed,
  diagnosticsOf,
  diagnosticsOfRuns,
  failedChecks,
} from './diagnostics.js';
import { estimate, read, schemaOf, type Source } from './schema.js';

const SYMBOLS = new Map<string, Label>([
  ['energy', label`$E/N$`],
  ['specificHeat', label`$C/N$`],
  ['susceptibility', label`$χ$`],
  ['susceptibilityQ', label`$χ(2$π$/L)$`],
  ['structureFactor', label`staggered $S$`],
  ['windingX2', label`$⟨W_{x}^{2}⟩$`],
  ['windingTau2', label`$⟨W_{τ}^{2}⟩$`],
  ['windingDifference', label`$⟨W_{x}^{2}⟩ − ⟨W_{τ}^{2}⟩$`],
  ['stiffness', label`$ρ_{s}$`],
]);

export const symbolOf = (observable: string): Label => SYMBOLS.get(observable) ?? observable;

const checks = z.extend(binDiagnostics, { failed: failedChecks, autocorrelationTime: z.optional(estimate) });
const schema = schemaOf<ThermalResult>()(
  z.object({
    observables: z.record(z.string(), estimate),
    diagnostics: z.record(z.string(), checks),
  }),
);

export function sampleContent(source: Source): Content {
  const { observables, diagnostics } = read(schema, source);
  const isTask = source.path !== '';
  const checksOf = new Map(Object.entries(diagnostics));
  return {
    subject: 'Observables',
    quantities: Object.entries(observables).map(([key, value]) => ({ key, name: symbolOf(key), value })),
    summary: {
      header: ['Observable', 'Value', 'Autocorrelation time (sweeps)', 'Failed checks'],
      rows: Object.entries(observables).map(([name, value]) => [
        name,
        value,
        checksOf.get(name)?.autocorrelationTime,
        describeFailed(checksOf.get(name)?.failed),
      ]),
    },
    // A job has many tasks, so each gets all its observables in the same figures.
    figures: isTask
      ? diagnosticsOfRuns(
          'each observable',
          [...checksOf].map(([name, found]) => ({ label: symbolOf(name), diagnostics: found })),
        )
      : [...checksOf].flatMap(([name, found]) => diagnosticsOf(name, symbolOf(name), found)),
  };
}
