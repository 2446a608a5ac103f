import { InputError } from '@magnon/lattice';
import { expect, test } from 'vitest';
import { choice, list, parseOptions, single, toggle } from '../src/flags/flag.js';
import { settingsOf } from '../src/flags/sampling.js';
import { readDuration, readInteger, readNumber, readSize } from '../src/flags/values.js';

test.each([
  ['60s', 60],
  ['1.5m', 90],
  ['10min', 600],
  ['1h30m', 5400],
  ['2H', 7200],
  ['1d', 86400],
  ['02:30', 150],
  ['01:00:05', 3605],
  ['1-12', 129600],
  ['2-03:04:05', 183845],
])('the duration %s is %s seconds', (text, seconds) => {
  expect(readDuration(text)).toBe(seconds);
});

test.each(['', '60', '0s', '-5s', '10ms', 's', '1h30', '1:2:3:4', '1-', 'soon'])(
  '"%s" is no duration',
  (text) => {
    expect(() => readDuration(text)).toThrow(InputError);
  },
);

test.each(['', 'NaN', 'Infinity', '1e999', '0x10', '1,5', '2.5abc'])('"%s" is no number', (text) => {
  expect(() => readNumber(text)).toThrow(InputError);
});

test('whole numbers may have an exponent, and must be in range', () => {
  expect(readInteger(1)('1e6')).toBe(1_000_000);
  for (const text of ['0', '2.5', '1e16']) expect(() => readInteger(1)(text)).toThrow(InputError);
});

test('a size has one or more positive sides', () => {
  expect(['16', '4x2', '4×4×2'].map(readSize)).toEqual([[16], [4, 2], [4, 4, 2]]);
  for (const text of ['4x', 'x4', '0', '4x-2']) expect(() => readSize(text)).toThrow(InputError);
});

test('options are read by their flags, and a fault names the flag as it is typed', () => {
  const flags = {
    maxPoles: single('<n>', '', readInteger(1)),
    sizes: list('<L>', '', readInteger(1)),
    engine: choice(['cpu', 'gpu'], ''),
    json: toggle(''),
  };
  expect(parseOptions(flags, { sizes: ['8, 12', '16'], engine: ['CPU'], json: ['true'] })).toEqual({
    sizes: [8, 12, 16],
    engine: 'cpu',
    json: true,
  });
  expect(() => parseOptions(flags, { maxPoles: ['0'] })).toThrow(/^--max-poles: 0 is not/);
  expect(() => parseOptions(flags, { maxPoles: ['1', '2'] })).toThrow('more than once');
  expect(() => parseOptions(flags, { engine: ['tpu'] })).toThrow('not one of cpu, gpu');
});

test('a budget is sweeps, a time or the default, and never two of them', () => {
  expect([{ sweeps: 5 }, { time: 3 }, {}].map((options) => settingsOf(options, 60).budget)).toEqual([
    { sweeps: 5 },
    { seconds: 3 },
    { seconds: 60 },
  ]);
  expect(() => settingsOf({ sweeps: 5, time: 3 }, 60)).toThrow(InputError);
});
