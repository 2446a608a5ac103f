import type { Model } from '@magnon/lattice';
import { chainShape } from './shape.js';
import { expectedOperators } from './size.js';
import { spectrumShape } from './spectra.js';
import { momentsFit, requireRewirable, type Rewiring, type Task, type ThermalTask } from './task.js';

/** `auto` rewires where that saves time. */
export type RewireChoice = 'auto' | 'on' | 'off';

// The numbers below are fitted to measured gains, by `magnon bench --only rewire`. They bias nothing.

/** Rewiring pays once some loops span the lattice and touch each other in many places. */
const PAYS = {
  sites: 144,
  operators: 1000,
  /** In cells. A narrower strip is a ladder, whose loops seldom wind. */
  width: 4,
  /** β times the coupling per site, over the longest side. Hotter, no loop is large; colder, many average each other. */
  coldness: { least: 0.5, most: 64 },
};
/** Each level cuts the graphs down by its number of rounds, until they have at most this many places. */
const LEVELS = { rounds: 8, lastRounds: 16, lastPlaces: 300, most: 5 };
const LARGEST_SHARE = 0.5;
/** In operator updates. */
const WORK = { perOperator: 1.25, perPlace: 14 };
/** The same for the spectra. A point of the grid costs the sum of the radices in products. */
const SPECTRUM_WORK = { perOperator: 0.3, perProduct: 0.05, perTerm: 2 };

/**
 * The task with or without the rewiring estimator. The choice and the settings follow from the model and β alone, so a
 * seed fixes the bins on any machine. Projectors, and tasks that bring their own settings, are left as they are.
 * `on` throws an `InputError` for a model that is no isotropic antiferromagnet.
 */
export function withRewiring<Given extends Task>(task: Given, choice: RewireChoice = 'auto'): Given {
  if (task.kind !== 'thermal') return task;
  const { rewire, ...plain } = task;
  if (choice === 'off') return plain as Given;
  if (choice === 'on') requireRewirable(task.model);
  return rewire || (choice === 'auto' && !pays(task)) ? task : { ...task, rewire: settingsFor(task) };
}

/**
 * Roughly what one sweep of one chain costs, in operator updates of a plain one. Every estimate of a time starts from
 * this. The sites count too, since a hot lattice has more of them than of operators.
 */
export function sweepWork(task: Task, kind: 'thermalizing' | 'measuring' = 'measuring'): number {
  const [operators, sites] = [expectedOperators(task), chainShape(task.model).sites];
  if (kind === 'thermalizing') return operators + sites;
  if (task.kind !== 'thermal')
    return operators + sites + task.window * task.momenta.length * (sites + task.lags);
  const others = sites + spectrumWork(task);
  if (!task.rewire) return operators + others;
  return WORK.perOperator * operators + others + WORK.perPlace * task.rewire.share * possiblePlaces(task);
}

function spectrumWork(task: ThermalTask): number {
  if (!task.correlations) return 0;
  const { points, radices, terms } = spectrumShape(task.model);
  const products = points * radices.reduce((sum, radix) => sum + radix, 0);
  const { perOperator, perProduct, perTerm } = SPECTRUM_WORK;
  return perOperator * expectedOperators(task) + perProduct * products + perTerm * terms;
}

/** The operators and the candidates of a sweep. */
const possiblePlaces = (task: ThermalTask): number =>
  expectedOperators(task) + (task.beta * chainShape(task.model).coupling) / 2;

const sidesOf = ({ size }: Model): number[] => size.toSorted((left, right) => right - left);

function pays(task: ThermalTask): boolean {
  const { model, beta } = task;
  const [length, width = 1] = sidesOf(model);
  const { sites, coupling, alternates } = chainShape(model);
  const coldness = (beta * coupling) / sites / length;
  return (
    alternates &&
    // The spectra gain nothing from it.
    !task.correlations &&
    sites >= PAYS.sites &&
    expectedOperators(task) >= PAYS.operators &&
    width >= PAYS.width &&
    coldness >= PAYS.coldness.least &&
    coldness <= PAYS.coldness.most
  );
}

function settingsFor(task: ThermalTask): Rewiring {
  const possible = possiblePlaces(task);
  const share = Number(Math.min(LARGEST_SHARE, 1 / Math.sqrt(Math.sqrt(possible))).toPrecision(2));
  const rounds = [LEVELS.lastRounds];
  for (
    let places = share * possible;
    places > LEVELS.lastPlaces && rounds.length < LEVELS.most;
    places /= LEVELS.rounds
  )
    rounds.unshift(LEVELS.rounds);
  const settings = { share, rounds };
  return task.moments && momentsFit(task.model, settings) ? { ...settings, moments: true } : settings;
}
