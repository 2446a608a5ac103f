import type { AnalysisTools, DeviceEngine } from '@magnon/driver';
import type { Engine } from '@magnon/engine';
import type { Surroundings } from '../context.js';
import type { Tools } from '../definition.js';
import type { Document } from '../document.js';
import type { TaskBins } from '../job-document.js';

/** What a program gives a measurement to run on, and how it follows the run. */
export interface Host extends AnalysisTools, Surroundings, Partial<Pick<Tools, 'onProgress' | 'engines'>> {
  /** Samples the chains. A calculation needs none. The host disposes of it. */
  readonly engine?: DeviceEngine;
  /** Runs the pilots, whose few chains cannot fill a GPU. Default: the engine. */
  readonly pilotEngine?: Engine;
  /** Ends the sampling after the sweeps under way. The result is then partial. */
  readonly stop?: AbortSignal;
  /** The seconds of a time budget that the host has used already. */
  readonly spentSeconds?: number;
  /** Called once the input is checked, before any work. */
  readonly onReady?: () => void;
  /** Gets a simulation's result so far, now and then. Those analyses take up to a tenth of the time. */
  readonly onInterim?: (document: Document) => void;
  /** Gets a simulation's bins before they are analyzed, so that they can be stored first. */
  readonly onSampled?: (bins: readonly TaskBins[]) => void | Promise<void>;
}

/** How a run has ended, and all that it has given. */
export interface Ending {
  readonly document: Document;
  /** Those of each task that has measured anything. */
  readonly bins: readonly TaskBins[];
  /** It has `failed` if its engine was lost on the way, or if it is a check that did not pass. */
  readonly status: 'done' | 'stopped' | 'failed';
}
