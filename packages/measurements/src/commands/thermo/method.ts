import {
  analyzeParts,
  narrowed,
  partSchema,
  planParts,
  withShare,
  type Method,
  type Part,
  type Plan,
} from '@magnon/driver';
import { buildLattice, InputError, type Model } from '@magnon/lattice';
import type { Estimate } from '@magnon/statistics';
import * as z from 'zod/mini';
import { distinct } from '../../shared/planning/sizes.js';
import type { WindingResult } from '../velocity/winding/analyze.js';
import { windingMethod } from '../velocity/winding/method.js';
import { windingNotes } from '../velocity/winding/plan.js';
import { analyzeThermo, hasCriticalForms, mainIndex, type ThermoResult } from './analyze.js';
import { FEWEST_TEMPERATURES } from './critical.js';
import { chooseGrid, chooseGround, fixedGrid } from './grid.js';
import { planScan } from './plan.js';
import { searchCouplings } from './search.js';

/** What `thermoMethod` measures. */
export interface ThermoOptions {
  /** The lattice with this many cells in each direction, and the coupling g if `couplings` are given. */
  readonly modelAt: (size: number, g?: number) => Model;
  /** With several, g_c is estimated, and the critical forms are fitted at the middle one. */
  readonly couplings?: readonly number[];
  /** In place of `couplings`: pilots search for g_c from this g on, and three couplings around it are sampled. */
  readonly searchFrom?: number;
  /** In units of J. By default they reach lower with a larger budget. */
  readonly temperatures?: readonly number[];
  /** Cells per direction at every temperature. By default the size follows the temperature. */
  readonly size?: readonly number[];
  /** For the 1/N predictions: √(c_x c_y). By default the winding method measures it; `none` goes without. */
  readonly velocity?: Estimate | 'none';
}

const notesSchema = z.object({
  /** The number of runs of each coupling. Those of the velocity follow them. */
  counts: z.array(z.int()),
  /** The last so many of the main coupling's are the ground run and its check. */
  groundRuns: z.optional(z.int()),
  velocity: z.array(partSchema(windingNotes)),
  /** Those that a search chose. */
  couplings: z.optional(z.array(z.number())),
});
export type ThermoNotes = z.output<typeof notesSchema>;

const VELOCITY_SHARE = 0.05;
/** Of several couplings, the middle one has the fits, and gets the time of this many others on top of its own. */
const MAIN_BONUS = 3;
const MOST_POINTS = 400;
const PROBE_SIZE = 4;

/** χ(T) and E(T) per unit cell, and in two dimensions, the forms of a quantum-critical point. */
export function thermoMethod(options: ThermoOptions): Method<ThermoResult, ThermoNotes> {
  const { modelAt, searchFrom, couplings, temperatures } = options;
  if (searchFrom === undefined) return scanMethod(options);
  if (couplings) throw new InputError('Give the couplings or search for them, not both.');
  if (!(searchFrom > 0 && searchFrom < Infinity)) {
    throw new InputError(`The search for g_c must start at a positive g, not at ${searchFrom}.`);
  }
  if (
    !hasCriticalForms(buildLattice(modelAt(PROBE_SIZE, searchFrom))) ||
    (temperatures && new Set(temperatures).size < FEWEST_TEMPERATURES)
  ) {
    throw new InputError(
      `The search for g_c needs a two-dimensional lattice, isotropic and with no net moment or disorder, and at least ${FEWEST_TEMPERATURES} temperatures.`,
    );
  }
  return {
    notesSchema,
    async plan(planner) {
      const found = await searchCouplings(planner, modelAt, searchFrom);
      const { runs, notes } = await scanMethod({ ...options, couplings: found }).plan(planner);
      return { runs, notes: { ...notes, couplings: found } };
    },
    analyze: (records, notes, tools) =>
      scanMethod({ ...options, couplings: notes.couplings }).analyze(records, notes, tools),
  };
}

function scanMethod(options: ThermoOptions): Method<ThermoResult, ThermoNotes> {
  const { modelAt, size, temperatures, velocity } = options;
  const couplings = options.couplings ? distinct(options.couplings, 'couplings') : [undefined];
  const betas = temperatures && distinct(temperatures.map(inverse), 'temperatures');
  if (couplings.length * (betas?.length ?? 1) > MOST_POINTS) {
    throw new InputError(`The couplings times the temperatures may be at most ${MOST_POINTS}.`);
  }
  const main = mainIndex(couplings);
  const models = couplings.map((g) => modelAt(PROBE_SIZE, g));
  const lattice = models.map((model) => buildLattice({ ...model, size: size ?? model.size }))[main];
  const fitted = hasCriticalForms(lattice) && (betas?.length ?? Infinity) >= FEWEST_TEMPERATURES;
  const measurable = buildLattice(models[main]).balanced && !lattice.model.boundary.includes('open');
  const parts: Part<WindingResult>[] =
    fitted && measurable && !velocity
      ? [
          {
            method: windingMethod({ modelAt: (cells) => modelAt(cells, couplings[main]), shapes: 'found' }),
            share: 1,
          },
        ]
      : [];

  return {
    notesSchema,
    async plan(planner) {
      const left = parts.length > 0 ? 1 - VELOCITY_SHARE : 1;
      const shares = models.map(
        (_, at) => (left * (at === main ? 1 + MAIN_BONUS : 1)) / (models.length + MAIN_BONUS),
      );
      const typical = narrowed(planner, left / models.length);
      const { grid, perBeta } = size
        ? fixedGrid(typical, lattice.model, betas)
        : await chooseGrid(typical, models[main], betas);
      const ground =
        fitted && !betas && perBeta ? chooseGround(models[main], grid[grid.length - 1], perBeta) : [];
      const scans: Plan[] = [];
      for (const [at, model] of models.entries()) {
        const scan = await planScan(narrowed(planner, shares[at]), model, grid, at === main ? ground : []);
        scans.push(withShare(scan, shares[at]));
      }
      const winding = withShare(await planParts(narrowed(planner, VELOCITY_SHARE), parts), VELOCITY_SHARE);
      return {
        runs: [...scans, winding].flatMap(({ runs }) => runs),
        notes: {
          counts: scans.map(({ runs }) => runs.length),
          groundRuns: ground.length,
          velocity: winding.notes,
        },
      };
    },
    async analyze(records, notes, tools) {
      const left = [...records];
      const scans = couplings.map((g, at) => {
        const own = left.splice(0, notes.counts[at]);
        const ground = at === main && notes.groundRuns ? own.splice(-notes.groundRuns) : undefined;
        return { g, records: own, ground };
      });
      const attempt = (
        await analyzeParts(parts.slice(0, notes.velocity.length), left, notes.velocity, tools)
      ).at(0);
      const winding = attempt && 'velocity' in attempt ? attempt : undefined;
      const result = analyzeThermo(scans, typeof velocity === 'object' ? velocity : winding?.meanVelocity);
      if (!result.critical || velocity) return { ...result, ...(winding && { winding }) };
      const reason = attempt && 'refused' in attempt ? attempt.refused : UNMEASURABLE;
      const doubts = [
        ...(winding?.warnings.map((warning) => `Velocity: ${warning}`) ?? []),
        ...(winding?.meanVelocity ? [] : [`a and b have no 1/N prediction without --velocity. ${reason}`]),
      ];
      return { ...result, ...(winding && { winding }), warnings: [...result.warnings, ...doubts] };
    },
  };
}

const UNMEASURABLE = 'The winding method needs windings along both directions of a periodic lattice.';

function inverse(temperature: number): number {
  if (temperature > 0 && temperature < Infinity) return 1 / temperature;
  throw new InputError(`A temperature must be positive and finite, but is ${temperature}.`);
}
