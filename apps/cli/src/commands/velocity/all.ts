import { analyzeParts, planParts, type Method, type PartNotes, type Refusal } from '@magnon/driver';
import { InputError } from '@magnon/lattice';
import { formatEstimate, zScore } from '@magnon/statistics';
import { defineMeasurement, type Measurement } from '../../command.js';
import { formatTable } from '../../table.js';
import { defineVelocityMethod, type VelocityMethod, type VelocityResult } from './method.js';

type Measured = { readonly method: string } & VelocityResult;

/** `velocity` and `sizes` are those of the method `best`. */
export interface AllResult extends VelocityResult {
  /** The most precise of the methods that could extrapolate, or else of all. */
  readonly best: string;
  readonly methods: readonly (Measured | ({ readonly method: string } & Refusal))[];
}

interface Prepared {
  readonly name: string;
  readonly measurement: Measurement<VelocityResult>;
}

const DISAGREEMENT_SIGMAS = 3;

/** The gap method may take its limit at fixed momentum, in place of a fit of c(L). */
const isLimit = (result: VelocityResult): boolean =>
  Boolean(result.extrapolation) || 'fixedMomentum' in result;

/** The given methods side by side, on equal parts of the budget. One that does not hold says why, and the rest go on. */
export const allOf = (methods: readonly VelocityMethod[]): VelocityMethod =>
  defineVelocityMethod({
    name: 'all',
    flags: Object.fromEntries(methods.flatMap(({ flags }) => Object.entries(flags))),
    examples: ['magnon velocity --method all --lattice square --time 10m'],
    async prepare(request, options) {
      if (request.form)
        throw new InputError('--form does not apply to --method all: each method has its own.');
      const prepared: Prepared[] = [];
      for (const method of methods) {
        const measurement = await Promise.resolve()
          .then(() => method.prepare(request, options))
          .catch(refusing);
        prepared.push({ name: method.name, measurement: measurement as Measurement<VelocityResult> });
      }
      return defineMeasurement({
        method: sideBySide(prepared),
        parameters: Object.fromEntries(
          prepared
            .flatMap(({ measurement }) => Object.entries(measurement.parameters))
            .filter(([name]) => name !== 'sizes' && name !== 'form'),
        ),
        describe: (result) => describe(result, prepared),
      });
    },
  });

/** Puts off a refusal until the planning, where it stops that method alone. */
function refusing(error: unknown): Measurement {
  if (!(error instanceof InputError)) throw error;
  const refuse = () => Promise.reject(error);
  return { method: { plan: refuse, analyze: refuse }, parameters: {}, describe: () => '' };
}

function sideBySide(prepared: readonly Prepared[]): Method<AllResult, PartNotes[]> {
  const parts = prepared.map(({ measurement }) => ({ method: measurement.method, share: 1 }));
  const refuseAll = (outcomes: readonly object[]) => {
    const reasons = outcomes.flatMap((outcome) => ('refused' in outcome ? [outcome.refused] : []));
    if (reasons.length === parts.length) throw new InputError(`No method applies. ${reasons.join(' ')}`);
  };
  return {
    async plan(planner) {
      const plan = await planParts(planner, parts);
      refuseAll(plan.notes);
      return plan;
    },
    async analyze(records, notes, tools) {
      const outcomes = await analyzeParts(parts, records, notes, tools);
      refuseAll(outcomes);
      return compare(outcomes.map((outcome, at) => ({ ...outcome, method: prepared[at].name })));
    },
  };
}

/** At least one of the methods must have a result. */
export function compare(methods: AllResult['methods']): AllResult {
  const measured = methods.filter((entry): entry is Measured => !('refused' in entry));
  const limits = measured.filter(isLimit);
  const total = ({ velocity }: Measured) => Math.hypot(velocity.error, velocity.systematic ?? 0);
  const best = (limits.length > 0 ? limits : measured).reduce((left, right) =>
    total(right) < total(left) ? right : left,
  );
  const disagreements = limits.flatMap((right, at) =>
    limits.slice(0, at).flatMap((left) => {
      const sigmas = Math.abs(zScore(left.velocity, right.velocity));
      return sigmas > DISAGREEMENT_SIGMAS
        ? [
            `The ${left.method} and ${right.method} methods differ by ${sigmas.toFixed(1)}σ: try larger sizes.`,
          ]
        : [];
    }),
  );
  const own = methods.flatMap((entry) =>
    ('refused' in entry ? [entry.refused] : entry.warnings).map((warning) => `${entry.method}: ${warning}`),
  );
  const { velocity, sizes, extrapolation } = best;
  return {
    velocity,
    sizes,
    ...(extrapolation && { extrapolation }),
    best: best.method,
    methods,
    warnings: [...disagreements, ...own],
  };
}

function describe({ methods, best, velocity }: AllResult, prepared: readonly Prepared[]): string {
  const details = methods.flatMap((entry, at) =>
    'refused' in entry ? [] : [`Method: ${entry.method}\n\n${prepared[at].measurement.describe(entry)}`],
  );
  const rows = methods.map((entry) => {
    if ('refused' in entry) return [entry.method, 'none', '', '', '! see the warnings'];
    return [
      entry.method,
      formatEstimate(entry.velocity),
      Math.max(...entry.sizes.map(({ size }) => size)),
      entry.method === best ? '' : zScore(entry.velocity, velocity).toFixed(1),
      isLimit(entry) ? (entry.warnings.length > 0 ? '! see the warnings' : '') : '! not extrapolated',
    ];
  });
  return [...details, formatTable(['Method', 'c', 'Largest L', `σ from ${best}`, ''], rows)].join('\n\n');
}
