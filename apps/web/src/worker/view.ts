import {
  label,
  partialWarning,
  pointAt,
  type Document,
  type Figure,
  type Quantity,
  type Section,
} from '@magnon/definition';
import { resultsTable } from '@magnon/readers/csv';
import { renderFigure, renderReport, type ReportFigure } from '@magnon/report';
import { definitions } from '../catalogue.js';

/** A run's main number each time that it was analyzed. */
export type Trace = readonly { readonly seconds: number; readonly quantity: Quantity }[];

/** A result, ready to be shown and downloaded. */
export interface View {
  readonly section: Section;
  readonly drawings: ReadonlyMap<string, ReportFigure>;
  readonly json: string;
  readonly csv: string;
  /** The report. A result on the way has none. */
  readonly html?: string;
}

/** While a run needs the cores, only so many figures are drawn. */
const LIVE_FIGURES = 3;
const SHORTEST_TRACE = 4;

export function viewOf(json: string, trace: Trace, isLive: boolean): View {
  const document = JSON.parse(json) as Document;
  const maxFigures = isLive ? LIVE_FIGURES : undefined;
  const { section, figures, html } = renderReport(document, { definitions, maxFigures });
  const own = trace.length >= SHORTEST_TRACE ? [convergenceOf(trace)] : [];
  // The progress bar says as much.
  const obvious = isLive ? partialWarning(document.progress) : [];
  const warnings = section.warnings?.filter((warning) => !obvious.includes(warning));
  return {
    section: { ...section, warnings, figures: section.figures.toSpliced(1, 0, ...own) },
    drawings: new Map([...figures, ...own.flatMap(renderFigure)].map((figure) => [figure.name, figure])),
    json,
    csv: resultsTable(document),
    html: isLive ? undefined : html,
  };
}

function convergenceOf(trace: Trace): Figure {
  const { key, name, value } = trace[trace.length - 1].quantity;
  const points = trace
    .filter(({ quantity }) => quantity.key === key)
    .map(({ seconds, quantity }) => pointAt(seconds, quantity.value));
  return {
    name: 'convergence-of-this-run',
    title: 'Convergence',
    caption:
      'The result as the run went on. Each point includes the bins of those before it, so they are not independent.',
    x: { name: 'seconds', label: 'seconds since the start', from: 0, including: [0] },
    y: { name: key, label: name },
    series: [
      { kind: 'level', label: label`latest ${name}`, points: [pointAt(0, value)] },
      { kind: 'joined', label: 'so far', points, group: 0, dense: true },
    ],
  };
}
