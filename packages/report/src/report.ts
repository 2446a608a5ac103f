import { describeDocument, type Definition, type Figure, type Section } from '@magnon/definition';
import { measurements } from '@magnon/measurements';
import { drawingOf, type ReportFigure } from './figure/draw.js';
import { prepareFigure } from './figure/prepare.js';
import { pageOf } from './page/page.js';

/** What `renderReport` draws. */
export interface Report {
  /** A page that holds everything, figures included, and needs no network. */
  readonly html: string;
  /** What the page shows, for a program that lays it out itself. Its figures have the names of `figures`. */
  readonly section: Section;
  readonly figures: readonly ReportFigure[];
  /** How many figures were left out for exceeding `maxFigures`, or with the tasks of a long scan. */
  readonly omitted: number;
}

/** What `renderReport` can draw, and how much. */
export interface ReportOptions {
  /**
   * The result's figures and then its diagnostics come before those of its parts, such as tasks. Default 500, and then a
   * long scan shows none of its tasks.
   */
  readonly maxFigures?: number;
  /** The measurements whose results can be drawn. Default: those of `@magnon/measurements`. */
  readonly definitions?: readonly Definition[];
}

/** Draws a result document, as `--json` prints it. Throws a `DocumentError` if it is not one. */
export function renderReport(
  document: unknown,
  { maxFigures, definitions = measurements }: ReportOptions = {},
): Report {
  const whole = withFileNames(describeDocument(document, definitions), '', new Set());
  const section = whole.brief && maxFigures === undefined ? withoutParts(whole) : whole;
  const wanted = byImportance([section]);
  const drawings = new Map(wanted.slice(0, maxFigures ?? 500).map((figure) => [figure, drawingOf(figure)]));
  return {
    html: pageOf(section, drawings),
    section,
    figures: [...drawings.values()],
    omitted: byImportance([whole]).length - drawings.size,
  };
}

/** Draws a figure of your own. One with nothing to draw gives no drawing, and one with many groups several. */
export const renderFigure = (figure: Figure): ReportFigure[] => prepareFigure(figure).map(drawingOf);

const withoutParts = ({ parts = [], notes = [], ...section }: Section): Section => ({
  ...section,
  notes: [
    ...notes,
    `magnon report JOB --max-figures 500 also shows each of the ${parts.length} tasks in detail.`,
  ],
});

function byImportance(sections: readonly Section[]): Figure[] {
  if (sections.length === 0) return [];
  const own = sections.flatMap(({ figures }) => figures);
  return [
    ...own.filter(({ diagnostic }) => !diagnostic),
    ...own.filter(({ diagnostic }) => diagnostic),
    ...byImportance(sections.flatMap(({ parts = [] }) => parts)),
  ];
}

const LONGEST_NAME = 120;

function withFileNames(section: Section, prefix: string, taken: Set<string>): Section {
  const figures = section.figures.flatMap(prepareFigure).map((figure) => {
    const words = `${prefix} ${figure.name}`.match(/[A-Z]*[a-z0-9]+|[A-Z]+/g) ?? [];
    const stem = words.join('-').toLowerCase().slice(0, LONGEST_NAME);
    let name = stem;
    for (let copy = 2; taken.has(name); copy++) name = `${stem}-${copy}`;
    taken.add(name);
    return { ...figure, name };
  });
  const parts = section.parts?.map((part) => withFileNames(part, `${prefix} ${part.name}`, taken));
  return { ...section, figures, parts };
}
