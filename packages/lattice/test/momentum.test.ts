import fc from 'fast-check';
import { expect, test } from 'vitest';
import {
  equivalentWaves,
  formatMomentum,
  longestWave,
  momentumWave,
  orderingMomentum,
  parseMomentum,
} from '../src/index.js';
import { bondsOf, build, builtinLattices, forAll } from './models.js';

test.each([
  ['square', 'pi,pi', [4, 4], false],
  ['square', '(π + 1, π)', [5, 4], false],
  ['square', ' 1 , 0 ', [1, 0], false],
  ['square', '-1,3pi/4', [7, 3], false],
  ['square', 'AFM-1', [3, 4], false],
  ['bilayer', '0,0,pi', [0, 0], true],
  ['bilayer', 'afm+1', [5, 4], true],
  ['honeycomb', 'afm', [0, 0], true],
  ['dimer', 'afm', [0, 4], true],
])('on the %s lattice reads "%s"', (name, text, k, staggered) => {
  expect(parseMomentum(build(name, 8), text)).toEqual({ k, staggered });
});

test.each([
  ['square', 'pi/3,0', /not on the grid/],
  ['square', '1.5,0', /not on the grid/],
  ['square', '8,0', /no weight/],
  ['bilayer', '0,0,0', /no weight/],
  ['square', 'pi', /2 comma-separated/],
  ['bilayer', 'pi,pi', /0 \(uniform\) or pi/],
  ['chain', '1 0', /Cannot read "1 0"/],
  ['chain', '', /Cannot read/],
])('on the %s lattice refuses "%s"', (name, text, message) => {
  expect(() => parseMomentum(build(name, 8), text)).toThrow(message);
});

const momentumOn = ({ model }, [x, ...rest], staggered) => ({
  k: model.size.map((length, axis) => (axis === 0 ? 1 + (x % (length - 1)) : rest[axis - 1] % length)),
  staggered: staggered && model.cell.sites.length > 1,
});
const anyMomentum = [fc.tuple(fc.nat(5), fc.nat(5), fc.nat(5)), fc.boolean()];

test('what is formatted reads back', () => {
  forAll([builtinLattices(), ...anyMomentum], (lattice, steps, staggered) => {
    const momentum = momentumOn(lattice, steps, staggered);
    expect(parseMomentum(lattice, formatMomentum(lattice, momentum))).toEqual(momentum);
  });
});

test('the wave of the ordering momentum is the sublattice sign', () => {
  forAll([builtinLattices()], (lattice) => {
    const wave = momentumWave(lattice, orderingMomentum(lattice));
    expect(Array.from(wave, (phase) => Math.round(Math.cos(phase)))).toEqual([...lattice.sublattice]);
  });
});

test('equivalent waves cost the same classical energy', () => {
  forAll([builtinLattices(['periodic']), ...anyMomentum], (lattice, steps, staggered) => {
    const energies = equivalentWaves(lattice, momentumOn(lattice, steps, staggered)).map((wave) =>
      bondsOf(lattice).reduce((sum, b) => sum + b.coupling * Math.cos(wave[b.first] - wave[b.second]), 0),
    );
    for (const energy of energies) expect(energy).toBeCloseTo(energies[0], 9);
  });
});

test.each([
  ['square', 8, '1,0', 2],
  ['square', 8, '2,1', 4],
  ['square', 8, 'pi,pi', 1],
  ['square', [8, 4], '1,0', 1],
  ['cubic', 4, '1,0,0', 3],
  ['honeycomb', 6, 'afm+1', 3],
  ['dimer', 4, 'afm+1', 1],
])('the %s lattice of size %j has at %s %i waves', (name, size, text, count) => {
  const lattice = build(name, size);
  expect(equivalentWaves(lattice, parseMomentum(lattice, text))).toHaveLength(count);
});

test('the longest wave follows the true positions, with layers in phase', () => {
  const eighths = (wave) =>
    Array.from(wave.slice(0, 4), (phase) => Number(((4 * phase) / Math.PI).toFixed(9)));
  expect(eighths(longestWave(build('dimer', 4), 0))).toEqual([0, 1, 2, 3]);
  expect(eighths(longestWave(build('bilayer', 8), 0))).toEqual([0, 0, 1, 1]);
});
