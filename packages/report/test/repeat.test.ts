import { describeDocument } from '@magnon/definition';
import { measurements } from '@magnon/measurements';
import { expect, test } from 'vitest';
import { stored } from './data.js';

function repeatOfStopped(budget, sweepsOf) {
  const whole = stored('winding');
  const parameters = { ...whole.parameters, sweeps: undefined, time: undefined, ...budget };
  const runs = whole.runs.map((run, at) => ({ ...run, sweeps: sweepsOf(at) }));
  return describeDocument({ ...whole, parameters, runs, partial: true, progress: 0.1 }, measurements).repeat;
}

test.each([
  [{ sweeps: 9000 }, () => 700, '--sweeps 700', 'after these 700 of its 9000 sweeps'],
  [{ sweeps: 9000 }, (at) => (at ? 100 : 800), '--sweeps 800', 'after 100 to 800 of their 9000 sweeps'],
  [{ sweeps: 9000 }, () => 0, '--sweeps 9000', 'has its whole budget'],
  [{ time: '60s' }, () => 700, '--time 60s', 'has its whole budget'],
])(
  'a stopped run of %j is repeated as it ran, or says that it is not: %#',
  (budget, sweepsOf, flag, note) => {
    expect(repeatOfStopped(budget, sweepsOf)).toEqual({
      command: expect.stringMatching(new RegExp(`${flag}( |$)`)),
      note: expect.stringContaining(note),
    });
  },
);
