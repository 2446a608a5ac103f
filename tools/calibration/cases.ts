import type { CalibrationCase } from './calibrate.js';
import { thermalCases } from './thermal.js';

export const calibrationCases: readonly CalibrationCase[] = [...thermalCases];
