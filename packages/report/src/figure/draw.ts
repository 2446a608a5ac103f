import type { Figure } from '@magnon/definition';
import { figureSvg } from '../svg/svg.js';
import { figureCsv } from './csv.js';

/** One figure, as the contents of its two files. */
export interface ReportFigure {
  /** Unique in its report, and safe as a file name: lower-case letters, digits and hyphens. */
  readonly name: string;
  readonly title: string;
  /** A standalone SVG document, 86 mm wide. */
  readonly svg: string;
  /** The numbers that it shows. */
  readonly csv: string;
}

export function drawingOf(figure: Figure): ReportFigure {
  return { name: figure.name, title: figure.title, svg: figureSvg(figure), csv: figureCsv(figure) };
}
