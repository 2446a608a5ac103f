import type { CalibrationCase } from './calibrate.js';
import type { CoverageCase } from './coverage.js';
import { continuumCases, gapCases } from './gaps.js';
import { limitCases } from './limits.js';
import { seriesCase } from './series.js';
import { binderCases, thermalCases } from './thermal.js';

export const coverageCases: readonly CoverageCase[] = [seriesCase, ...continuumCases];

export const calibrationCases: readonly CalibrationCase[] = [
  ...thermalCases,
  ...binderCases,
  ...gapCases,
  ...limitCases,
];
