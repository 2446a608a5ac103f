export type { ReportFigure } from './figure/draw.js';
export { renderFigure, renderReport, type Report, type ReportOptions } from './report.js';
export { DocumentError } from '@magnon/readers';
