import { existsSync, mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, expect, test } from 'vitest';
import { isPosix, magnon, magnonJson } from './magnon.js';

const cwd = mkdtempSync(join(tmpdir(), 'magnon-reproduce-'));
afterAll(() => rmSync(cwd, { recursive: true }));

test('a small budget gives rows that share a simulation, and the stored job gives them again', async () => {
  const command = 'reproduce --only chain-12-fit,chain-12-ratio,triplon-3 --time 3s --engine cpu --threads 1';
  const { rows, tasks } = await magnonJson(command, { cwd });
  const [ratio, fit, triplon] = rows;
  expect(tasks).toMatchObject([{ name: 'chain-12-fit', command: 'gap', state: 'done' }]);
  expect(ratio.seconds).toBe(fit.seconds);
  expect(ratio.value).not.toEqual(fit.value);
  expect(Math.abs(fit.z)).toBeLessThan(4.5);
  expect(fit.value.error).toBeLessThan(0.03 * fit.paper.mean);
  expect(triplon).toMatchObject({ verdict: 'unresolved', note: expect.stringContaining('too short') });

  const again = await magnon(`${command} --merge --markdown`, { cwd });
  expect(again.stdout).toMatch(
    new RegExp(
      `^\\| Chain, L = 12 \\| Δ\\(π\\) by fit \\| 0.3558475 \\| .* \\| ${fit.z.toFixed(1)} \\|`,
      'm',
    ),
  );
});

test.runIf(isPosix)('the Slurm scripts repeat the request, and a dry run writes nothing', async () => {
  const { scripts } = await magnonJson(
    'reproduce --time 2d --only thermo --data far --submit --limit 1h --dry-run',
    { cwd },
  );
  expect(scripts.run.text).toMatch(/reproduce --time 172800s --only thermo --seed 1 --data \S+far --shard/);
  expect(scripts.run.text).toContain('--time=0-01:00:00');
  expect(scripts.merge.text).toMatch(/--only thermo .*far --merge/);
  expect(existsSync(join(cwd, 'far'))).toBe(false);
});
