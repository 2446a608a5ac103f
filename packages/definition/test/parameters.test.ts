import { InputError } from '@magnon/lattice';
import { expect, test } from 'vitest';
import { betaParameters, parameter, readInput, types, writeValues } from '../src/index.js';
import { readDuration, readInteger, readNumber, readSize } from '../src/parameters/readers.js';
import { settingsOf } from '../src/parameters/sampling.js';

test.each([
  ['60s', 60],
  ['1.5m', 90],
  ['10min', 600],
  ['1h30m', 5400],
  ['2H', 7200],
  ['2 hours', 7200],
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

test.each(['', 'NaN', 'Infinity', '1e999', '0x10', '1,5', '2.5abc', '1/0', '1/', '1/2/3', '_1', '1__0'])(
  '"%s" is no number',
  (text) => {
    expect(() => readNumber(text)).toThrow(InputError);
  },
);

test('whole numbers may have an exponent, and must be in range', () => {
  expect(readInteger(1)('1e6')).toBe(1_000_000);
  for (const text of ['0', '2.5', '1e16']) expect(() => readInteger(1)(text)).toThrow(InputError);
});

test('a size has one or more positive sides', () => {
  expect(['16', '4x2', '4×4×2'].map(readSize)).toEqual([[16], [4, 2], [4, 4, 2]]);
  for (const text of ['4, 2', '4,2', '4 2', '4 * 2', '(4, 2)', '[4 x 2]'])
    expect(readSize(text)).toEqual([4, 2]);
  for (const text of ['1,024', '4,', '4x', 'x4', '0', '4x-2'])
    expect(() => readSize(text)).toThrow(InputError);
});

test('options are read by their flags, and a fault names the flag as it is typed', () => {
  const flags = {
    maxPoles: parameter(types.integer(1), ''),
    sizes: parameter(types.list(types.integer(1)), ''),
    engine: parameter(types.choice(['cpu', 'gpu']), ''),
    json: parameter(types.toggle, ''),
  };
  expect(readInput(flags, { sizes: ['8, 12', '16'], engine: ['CPU'], json: ['true'] })).toEqual({
    sizes: [8, 12, 16],
    engine: 'cpu',
    json: true,
  });
  expect(() => readInput(flags, { maxPoles: ['0'] })).toThrow(/^--max-poles: 0 is not/);
  expect(() => readInput(flags, { maxPoles: ['1', '2'] })).toThrow('more than once');
  expect(() => readInput(flags, { engine: ['tpu'] })).toThrow('not one of cpu, gpu');
});

test('a budget is sweeps, a time or the default, and never two of them', () => {
  expect([{ sweeps: 5 }, { time: 3 }, {}].map((options) => settingsOf(options, 60).budget)).toEqual([
    { sweeps: 5 },
    { seconds: 3 },
    { seconds: 60 },
  ]);
  expect(() => settingsOf({ sweeps: 5, time: 3 }, 60)).toThrow(InputError);
});

test.each([
  ['1/4', 0.25],
  ['1 / 0.5', 2],
  ['1_000', 1000],
  ['10^6', 1e6],
  ['2**10', 1024],
  ['\u22121.5', -1.5],
])('the number %s is %s', (text, value) => {
  expect(readNumber(text)).toBe(value);
});

test('a temperature gives β, and cannot stand beside it', () => {
  const flags = betaParameters('');
  for (const [text, beta] of [
    ['0.5', 2],
    ['1/49', 49],
    ['3', 1 / 3],
  ])
    expect(readInput(flags, { temperature: [text] })).toEqual({ beta });
  expect(() => readInput(flags, { temperature: ['0'] })).toThrow('--temperature: 0 is not positive');
  expect(() => readInput(flags, { temperature: ['1'], beta: ['1'] })).toThrow('not both');
});

test('a switch takes yes and no in their usual spellings, and nothing else', () => {
  const read = (text) => types.toggle.read([text]);
  expect(['true', 'Yes', 'on', '1'].map(read)).toEqual([true, true, true, true]);
  expect(['False', 'no', 'OFF', '0'].map(read)).toEqual([false, false, false, false]);
  for (const text of ['', 'result.json', 'nein']) expect(() => read(text)).toThrow(InputError);
});

test('a decimal comma in a list of numbers is refused or pointed out, and a true list is not', () => {
  const warnings = [];
  const read = (text) => types.list(types.real).read([text], (warning) => warnings.push(warning));
  for (const text of ['2,522', '2,05', '0,25', '2,51,2,52', '2,51, 2,52', '2,51;2,52'])
    expect(() => read(text)).toThrow('looks like a decimal comma');
  for (const text of ['2,3', '1,2,4', '1,10,100', '5,10', '0,1,2', '2.0,522', '2, 5', '0.5,1', '1/4,1/2'])
    expect(read(text)).toHaveLength(text.split(',').length);
  expect(warnings).toEqual([]);
  expect(read('2,5')).toEqual([2, 5]);
  expect(warnings).toEqual([expect.stringContaining('Write 2.5 for one value')]);
});

const shapes = {
  method: parameter(types.choice(['plain', 'fancy']), '', { default: 'plain' }),
  size: parameter(types.size, '', { required: true }),
  g: parameter(types.list(types.real), ''),
  ratio: parameter(types.positive, '', { default: '8', appliesTo: { method: ['fancy'] } }),
};

test("a program's values are read as typed ones are, and what is written is read again", () => {
  const warnings = [];
  const values = readInput(shapes, { method: 'fancy', size: [4, 2], g: [2, 5] }, (text) =>
    warnings.push(text),
  );
  expect([values, warnings]).toEqual([{ method: 'fancy', size: [4, 2], g: [2, 5], ratio: 8 }, []]);
  expect(writeValues(shapes, values).size).toBe('4x2');
  expect(readInput(shapes, writeValues(shapes, values))).toEqual(values);
});

test('a parameter that does not apply has no default, and an error carries its key', () => {
  expect(readInput(shapes, { size: 4 })).toEqual({ method: 'plain', size: [4] });
  const fault = (key, message) => expect.objectContaining({ key, message });
  expect(() => readInput(shapes, { size: 4, ratio: 2 })).toThrow(
    fault('ratio', '--ratio does not apply to --method plain.'),
  );
  expect(() => readInput(shapes, {})).toThrow(fault('size', '--size is required.'));
});
