import { estimate, named, number, type Fields } from '@magnon/statistics/schema';
import type { ThermoPoint } from './point.js';

/** The mean of C(T) between two temperatures, per unit cell. */
export interface MeanHeat extends Fields<typeof meanHeat> {}
export const meanHeat = named<MeanHeat>()({
  /** The middle of the interval, and its length. */
  temperature: number,
  span: number,
  /** Its systematic error is the shift from moving both energies to the infinite lattice. */
  specificHeat: estimate,
});

/**
 * The slopes of E(T) between neighbouring points, which are in rising order of temperature. On a large and cold lattice
 * they have a small part of the error of the fluctuations.
 */
export const meanHeats = (points: readonly ThermoPoint[]): MeanHeat[] =>
  points.slice(1).map((warmer, at) => {
    const colder = points[at];
    const span = warmer.temperature - colder.temperature;
    return {
      temperature: Number((colder.temperature + span / 2).toPrecision(14)),
      span: Number(span.toPrecision(14)),
      specificHeat: {
        mean: (warmer.energy.mean - colder.energy.mean) / span,
        error: Math.hypot(warmer.energy.error, colder.energy.error) / span,
        systematic: Math.abs(warmer.sizeShift.energy - colder.sizeShift.energy) / span,
      },
    };
  });
