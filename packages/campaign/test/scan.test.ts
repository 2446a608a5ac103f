import { copyFileSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { folderOf } from '../src/job/job.js';
import { loadJob, runJob } from '../src/index.js';
import { engine, scratch } from './support.js';

function jobWith(keys, folder = scratch()) {
  for (const name of ['coupled-ladders.toml', 'plaquette.toml'])
    copyFileSync(new URL(`../../../examples/lattices/${name}`, import.meta.url), join(folder, name));
  writeFileSync(join(folder, 'job.toml'), keys.split('; ').join('\n'));
  return loadJob(join(folder, 'job.toml'));
}
const LADDERS =
  'command = "sample"; lattice = "coupled-ladders.toml"; size = 2; beta = 1; sweeps = 20; chains = 1';
const foldersOf = (keys) => jobWith(keys).tasks.map(folderOf);

// The names are those that release e8cacb7 gives.
test.each([
  ['command = "sample"; lattice = "plaquette.toml"; size = 4; beta = 2', 'sample-43947d2579a6d47b'],
  ['command = "sample"; lattice = "plaquette.toml"; size = 4; beta = 2; g = 2', 'sample-e7350084456631a1'],
  ['command = "sample"; lattice = "bilayer"; size = 4; beta = 2; set.g = 2', 'sample-8098d7bda3445443'],
  ['command = "critical"; lattice = "plaquette.toml"; between = [1.5, 3]', 'critical-272d4c015657da3b'],
  ['command = "thermo"; lattice = "plaquette.toml"; find-g = true', 'thermo-58f56d78a660130c'],
])('the job %s keeps its folder', (keys, folder) => expect(foldersOf(keys)).toEqual([folder]));

test('a job scans two couplings at once, in any of the forms of TOML', () => {
  const { tasks, scanned } = jobWith(`${LADDERS}; set.Jrung = [1, 2]; set.Jinter = [0.1, 0.2, 0.3]`);
  expect(scanned).toEqual(['set.Jrung', 'set.Jinter']);
  expect(tasks.map(({ cell }) => Object.values(cell.parameters).join())).toEqual([
    '1,1,0.1',
    '1,1,0.2',
    '1,1,0.3',
    '2,1,0.1',
    '2,1,0.2',
    '2,1,0.3',
  ]);
  for (const keys of [
    'set.Jrung = 1:2:1; set.Jinter = 0.1:0.3:0.1',
    'set = { Jrung = "1:2:1", Jleg = 1, Jinter = [0.1, .2:.3:1e-1] }',
    '[Set]; JRUNG = [1, 2]; jinter = 0.1 : 0.3 : 0.1 # a range',
  ])
    expect(foldersOf(`${LADDERS}; ${keys}`)).toEqual(tasks.map(folderOf));
  expect(foldersOf(`${LADDERS}; set = [["Jinter=0.1"], ["Jrung=2,Jinter=0.3"]]`)).toEqual(
    [tasks[0], tasks[5]].map(folderOf),
  );
});

test.each([
  ['command = "sample"; size = 4; temperature = 0.1:0.3:0.1', '0.1:0.3:0.1', '[0.1, 0.2, 0.3]'],
  ['command = "sample"; size = 4:8:2; beta = 1; time = 1:00:00', '4:8:2', '[4, 6, 8]'],
  [
    'command = "sample"; lattice = "ladder"; size = 4; beta = 1; g = -0.3:0.3:0.2',
    '-0.3:0.3:0.2',
    '[-0.3, -0.1, 0.1, 0.3]',
  ],
  ['command = "thermo"; temperatures = 0.1:0.3:0.1', '0.1:0.3:0.1', '[0.1, 0.2, 0.3]'],
])('the range in %s gives the tasks of its list', (keys, range, list) => {
  const [ranged, listed] = [keys, keys.replace(range, list)].map((each) => jobWith(each).tasks);
  expect(ranged.map(({ identity }) => identity)).toEqual(listed.map(({ identity }) => identity));
});

test.each([
  ['set.Jrung = 1; set.Jinter = 0.1:0.1:2', /line 8: "Jinter": The range 0.1:0.1:2 does not get/],
  ['set.Jrung = 1; set.Jinter = [0.1, 0.10]', /line 8: "set.Jinter": 0.1 is in the list twice/],
  ['Jleg = [1, 2]', /line 7: Unknown key "Jleg". .* set.J2 = /],
  ['set.Jleg = 0,5', /line 7: .*Write a decimal point/],
  ['set.Jrung = 1; set.Jinter = []', /line 8: The list for "Jinter" is empty/],
  ['set.J2 = [1, 2]', /line 7: With set.J2 = 1: .*It has Jrung, Jleg, Jinter/],
  ['set = ["Jleg=1", "Jleg=2"]', /line 7: .*scans it with set.Jleg = /],
  ['set.Jrung = 1:101:1; set.Jleg = 1:100:1', /line 7: .*10100 tasks/],
])('%s is refused at its line', (keys, cause) => expect(() => jobWith(`${LADDERS}; ${keys}`)).toThrow(cause));

test('a scan may grow, and a replaced coupling is refused by its name', async () => {
  const folder = scratch();
  await runJob(jobWith(`${LADDERS}; thermalization = 5`, folder), { engine });
  const edited = (values) => jobWith(`${LADDERS}; thermalization = 5; set.Jinter = ${values}`, folder);
  expect(edited('0.4:0.6:0.1').warnings).toEqual([]);
  expect(() => edited('0.4')).toThrow(/line 8: "set.Jinter" has changed from 0.5 to 0.4, but/);
});

test.each(['Jinter', 'g'])('an edited default of %s is blamed on the lattice file', async (name) => {
  const folder = scratch();
  const keys = `${LADDERS.replace('coupled-ladders', 'own')}; thermalization = 5; set.Jleg = 2`;
  const text = readFileSync(
    new URL('../../../examples/lattices/coupled-ladders.toml', import.meta.url),
    'utf8',
  );
  const withDefault = (value, more = '') => {
    writeFileSync(join(folder, 'own.toml'), text.replaceAll('Jinter', name).replace('= 0.5', `= ${value}`));
    return jobWith(keys + more, folder);
  };
  await runJob(withDefault(0.5), { engine });
  expect(() => withDefault(0.4)).toThrow(
    `line 2: "${name}", which the job leaves to the lattice file, has changed from 0.5 to 0.4`,
  );
  expect(withDefault(0.4, `; set.${name} = 0.5`).warnings).toEqual([]);
  expect(() => withDefault(0.5, `; set.${name.toUpperCase()} = 0.4`)).toThrow(/(set.Jinter|"g)" has changed/);
});
