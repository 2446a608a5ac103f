import { buildLattice, defineModel } from '@magnon/lattice';
import { symmetryOf } from '../../../src/commands/order/symmetry.js';

export const symmetryFor = (options) => symmetryOf(buildLattice(defineModel({ size: 8, ...options })));

/** The limits of an invented isotropic model, with one site per cell. */
export const TRUTH = {
  energy: -0.8,
  magnetization: 0.35,
  stiffness: 0.25,
  susceptibility: 0.0625,
  velocity: 2,
};

/** Chiral perturbation theory on a square torus, with invented further terms. */
const CURVES = {
  energy: (size) => -0.8 - 0.7 / size ** 3 + 1.2 / size ** 4 + 3 / size ** 5,
  magnetizationSquared: (size) =>
    0.1225 * (1 + (0.6183 * 8) / size + ((8 / Math.PI) * Math.log(size) + 4) / size ** 2 - 8 / size ** 3),
  stiffness: (size) => 0.25 + 0.3 / size + 0.3 / size ** 2 - 0.8 / size ** 3,
  susceptibility: (size) => 0.0625 + 0.08 / size + 0.1 / size ** 2 - 0.3 / size ** 3,
  binderRatio: (size) => 1.8 + 1 / size,
};

/** Sizes on these curves or on others, with normal noise if there is a generator. */
export function seriesOf({
  sizes = [8, 10, 12, 16, 24, 32, 64],
  betaRatio = 0.5,
  noise = 5e-4,
  transverse = 1.5,
  random = undefined,
  ...curves
} = {}) {
  return sizes.map((size) => {
    const beta = betaRatio * size;
    const values = Object.fromEntries(
      Object.entries({ ...CURVES, ...curves }).map(([name, curve]) => {
        const error = noise * (name === 'energy' ? 0.05 : curve(size));
        return [name, { mean: curve(size) + error * (random?.normal() ?? 0), error }];
      }),
    );
    const scaled = ({ mean, error }, factor) => ({ mean: factor * mean, error: factor * error });
    return {
      size,
      beta,
      ...values,
      outOfPlane: values.outOfPlane?.mean,
      covariance: 0,
      windingX2: scaled(values.stiffness, beta / transverse),
      windingTau2: scaled(values.susceptibility, size ** 2 / beta / transverse),
    };
  });
}
