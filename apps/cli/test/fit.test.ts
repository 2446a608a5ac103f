import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { means, seededRandom, zScore } from '@magnon/statistics';
import { expect, onTestFinished, test } from 'vitest';
import { magnon, magnonJson } from './magnon.js';

test('fit takes blocks of jackknife samples with their times, a range and a temperature', async () => {
  const cwd = mkdtempSync(join(tmpdir(), 'magnon-fit-'));
  onTestFinished(() => rmSync(cwd, { recursive: true, force: true }));
  const random = seededRandom(1);
  const times = [...Array(16).keys()];
  const row = () => times.map((time) => Math.cosh(0.5 * (8 - time)) * (1 + 0.01 * random.normal()));
  const rows = Array.from({ length: 64 }, row);
  const blocks = rows.flatMap((_, bin) => [bin + 1, ...means({ rows: rows.toSpliced(bin, 1) })]);
  writeFileSync(join(cwd, 'blocks.dat'), blocks.join('\n'));
  writeFileSync(join(cwd, 'tau.dat'), times.join('\n'));
  const command = 'fit blocks.dat --times tau.dat --resampled jackknife --tmin 1 --tmax 7';

  const { gap, parameters, correlation } = await magnonJson(`${command} --temperature 1/16`, { cwd });
  expect(parameters).toMatchObject({ beta: 16, times: 'tau.dat', resampled: 'jackknife', tmin: 1, tmax: 7 });
  expect(correlation.times).toEqual([1, 2, 3, 4, 5, 6, 7]);
  expect(Math.abs(zScore(gap, 0.5))).toBeLessThan(4);
  expect(gap.error).toBeLessThan(0.002);
  const { status, stderr } = await magnon(`${command} --beta 17`, { cwd });
  expect([status, stderr]).toEqual([2, expect.stringContaining('its period is 16, not 17')]);
});
