import { buildTables } from '@magnon/engine';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { models, taskOf } from '../../../tests/conformance/models.js';
import { extentsOf } from '../src/extents.js';
import { PASSES } from '../src/generated/kernel.js';
import { layoutOf } from '../src/layout.js';
import { Pace, Paces } from '../src/pace.js';
import { MEASURING, Timeline } from '../src/timeline.js';

test.each([1e-7, 1e-5, 1e-3])(
  'submissions stay far below the watchdog at %s s per tick',
  (secondsPerTick) => {
    // Half of each sweep is a hundred times cheaper, which must not raise the pace for the other half.
    const sweepTicks = 1e5;
    const pace = new Pace(2 ** 8, sweepTicks);
    const costUpTo = (tick) => {
      const within = tick % sweepTicks;
      const dear = (tick - within) / 2 + Math.max(0, within - sweepTicks / 2);
      return secondsPerTick * (dear + (tick - dear) / 100);
    };
    let longest = 0;
    for (let tick = 0; tick < 200 * sweepTicks;) {
      const seconds = costUpTo(tick + pace.ticks) - costUpTo(tick);
      tick += pace.ticks;
      pace.record(pace.ticks, seconds);
      longest = Math.max(longest, seconds);
    }
    expect(longest).toBeLessThan(0.5);
    expect(longest).toBeGreaterThan(0.05);
  },
);

test('a host that stalls within a long sweep does not leave the pace tiny', () => {
  const pace = new Pace(2 ** 14, 1e7);
  const run = (seconds) => pace.record(pace.ticks, seconds);
  [2, 2, ...new Array(5).fill(1e-3)].forEach(run);
  expect(pace.ticks).toBe(2 ** 12);
});

test.each([1, 4])('wherever a sweep of %i lanes is cut, each item of each pass is done once', (team) => {
  const task = taskOf('exponential', models.bilayer);
  const extents = extentsOf(buildTables(task), layoutOf(task, team));
  const timeline = new Timeline([extents], MEASURING);
  const property = fc.property(fc.uniqueArray(fc.integer({ min: 1, max: timeline.ticks - 1 })), (inner) => {
    const cuts = [0, ...inner.toSorted((one, other) => one - other), timeline.ticks];
    // A dispatch that ends where `roundUp` says does the same work, and leaves none of a grain to the next.
    for (const cut of inner)
      expect(timeline.between(0, timeline.roundUp(cut))).toEqual(timeline.between(0, cut));
    const parts = cuts.slice(1).map((end, index) => timeline.between(cuts[index], end));
    PASSES.forEach((pass, index) => {
      let [next, opened, closed] = [0, 0, 0];
      for (const [first, end, opens, closes] of parts.map((part) => part.slice(4 * index))) {
        expect(first).toBe(next);
        [next, opened, closed] = [end, opened + opens, closed + closes];
      }
      const { items } = extents[pass];
      expect([next, opened, closed]).toEqual([items, Math.sign(items), Math.sign(items)]);
    });
  });
  fc.assert(property, { seed: 1 });
});

test.each([
  [true, 4096],
  [false, 32],
])('after many stalls of the host, the pace of an adapter that is software (%s) is %i', (software, ticks) => {
  const pace = new Paces(software).start('any', {
    team: 1,
    invocations: 64,
    sweepTicks: 1e6,
    denseShare: 0.1,
  });
  for (let stall = 0; stall < 20; stall++) pace.record(pace.ticks, 1);
  expect(pace.ticks).toBe(ticks);
});
