import { runMethod, type Findings, type Method } from '@magnon/driver';
import { defineModel } from '@magnon/lattice';
import { hydrodynamicMethod, windingMethod } from '@magnon/measurements';
import type { Estimate } from '@magnon/statistics';
import type { CalibrationCase } from './calibrate.js';

const SECONDS = 20;
/** The paper's hydrodynamic value. Its own error of 0.0001 is far below that of these runs. */
const SQUARE_VELOCITY = 1.65875;

/** A systematic error is no scatter, so right errors may give a deviation below 1, and some bias. */
const LIMITS = { mean: 0.7, deviation: [0.6, 1.2] } as const;

function caseOf<Notes>(
  name: string,
  method: Method<Findings & { velocity: Estimate }, Notes>,
  velocity: number,
): CalibrationCase {
  return {
    name: `${name} limit`,
    exact: { velocity },
    seeds: 50,
    limits: { velocity: LIMITS },
    async measure(engine, seed) {
      const { result } = await runMethod(method, engine, { budget: { seconds: SECONDS }, seed });
      return { velocity: result.velocity };
    },
  };
}

const familyOf = (lattice: string) => ({ modelAt: (size: number) => defineModel({ lattice, size }) });

/** Whole timed runs with the default sizes and forms. */
export const limitCases = [
  caseOf('chain, winding', windingMethod(familyOf('chain')), Math.PI / 2),
  caseOf('square, hydrodynamic', hydrodynamicMethod(familyOf('square')), SQUARE_VELOCITY),
];
