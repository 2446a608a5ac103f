export { renderReport, type Report, type ReportFigure, type ReportOptions } from './report.js';
export { DocumentError } from './results/schema.js';
