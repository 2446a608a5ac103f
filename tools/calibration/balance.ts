import { runMethod } from '@magnon/driver';
import { exactThermal } from '@magnon/exact';
import { defineModel, type Model } from '@magnon/lattice';
import { thermalMethod } from '@magnon/measurements';
import type { CalibrationCase, Limits } from './calibrate.js';

const SETTINGS = { chains: 4, budget: { sweeps: 500 } };
const LIMITS: Limits = { mean: 0.2, deviation: [0.85, 1.15] };

function caseOf(name: string, model: Model, beta: number): CalibrationCase {
  const method = thermalMethod({ kind: 'thermal', model, beta, measure: 'winding' });
  return {
    name: `${name}, β = ${beta}`,
    get exact() {
      const [{ energy, specificHeat }] = exactThermal(model, [beta]);
      return { energy, specificHeat };
    },
    limits: { energy: LIMITS, specificHeat: LIMITS },
    measure: async (engine, seed) =>
      (await runMethod(method, engine, { ...SETTINGS, seed })).result.observables,
  };
}

/** Short runs of the balanced energy: hot and cold, with two classes of bonds, a larger spin, and exchanges. */
export const balanceCases = [
  caseOf('square 4x2', defineModel({ lattice: 'square', size: [4, 2] }), 0.5),
  caseOf('chain 12', defineModel({ lattice: 'chain', size: 12 }), 10),
  caseOf('bilayer 2x2, g = 2.522', defineModel({ lattice: 'bilayer', size: 2, g: 2.522 }), 2),
  caseOf('spin-1 chain 6', defineModel({ lattice: 'chain', size: 6, spin: 1 }), 3),
  caseOf('ladder 4, g = −1, Δ = 0.5', defineModel({ lattice: 'ladder', size: 4, g: -1, delta: 0.5 }), 5),
];
