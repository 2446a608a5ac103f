export { renderFigure, renderReport, type Report, type ReportFigure, type ReportOptions } from './report.js';
export { DocumentError } from '@magnon/readers';
