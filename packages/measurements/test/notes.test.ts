import { partsSchema, readNotes } from '@magnon/driver';
import { defineModel } from '@magnon/lattice';
import { gapVelocityMethod, thermoMethod, windingMethod } from '@magnon/measurements';
import { expect, test } from 'vitest';

const family = { modelAt: (size) => defineModel({ lattice: 'square', size }) };
const [winding, gaps, thermo] = [windingMethod, gapVelocityMethod, thermoMethod].map((make) => make(family));
const both = { notesSchema: partsSchema([{ method: winding }, { method: gaps }]) };
const planned = { runs: 3, notes: { unresolved: [48] } };

test('right notes come back as they are, and so do those of a method with no schema', () => {
  expect(readNotes(both, [planned, { refused: 'No.' }])).toEqual([planned, { refused: 'No.' }]);
  expect(readNotes({}, 'anything')).toBe('anything');
});

test.each([
  ['notes is missing', winding, undefined],
  ['notes.unresolved[0] is not of type number', winding, { unresolved: ['8'] }],
  ['notes.estimator is none of chain, ordered, critical, gapped, easy-plane', gaps, { estimator: 'glassy' }],
  [
    'notes.velocity[0].notes.unresolved is missing',
    thermo,
    { counts: [4], velocity: [{ runs: 3, notes: {} }] },
  ],
  ['notes[1].notes.estimator is missing', both, [planned, planned]],
  ['notes[1].refused is not of type string', both, [planned, { refused: 1 }]],
  ['notes does not list 2 methods', both, [planned, planned, planned]],
])('wrong notes are refused by name: %s', (fault, method, notes) => {
  expect(() => readNotes(method, notes)).toThrow(`The field ${fault}.`);
});
