import type { CalibrationCase } from './calibrate.js';
import { gapCases } from './gaps.js';
import { thermalCases } from './thermal.js';

export const calibrationCases: readonly CalibrationCase[] = [...thermalCases, ...gapCases];
