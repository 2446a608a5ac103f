// The web form of the manual's recipe: examples/extension builds the app with a measurement of its own.
import { execFileSync } from 'node:child_process';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { measure } from '@magnon/definition';
import { createSingleThreadEngine } from '@magnon/sampler-cpu';
import { preview } from 'vite';
import { expect, onTestFinished, test } from 'vitest';
import { wilson } from '../../examples/extension/wilson.js';
import { openApp, runToEnd } from './app.js';
import { launchChromium } from './chromium.js';

const inRoot = (path) => fileURLToPath(new URL(`../../${path}`, import.meta.url));

test('it gets a form and runs, below a path of a plain static host', async () => {
  const outDir = mkdtempSync(join(tmpdir(), 'magnon-own-app-'));
  onTestFinished(() => rmSync(outDir, { recursive: true }));
  execFileSync(process.execPath, [inRoot('node_modules/vite/bin/vite.js'), 'build', '--outDir', outDir], {
    cwd: inRoot('examples/extension'),
    env: { ...process.env, NODE_ENV: 'production' },
  });
  const host = await preview({
    configFile: false,
    base: '/lab/magnon/',
    build: { outDir },
    preview: { host: '127.0.0.1', port: 0 },
  });
  onTestFinished(() => host.close());
  const browser = await launchChromium();
  onTestFinished(() => browser.close());

  const { page, incidents } = await openApp({ browser, url: host.resolvedUrls.local[0] });
  await page.getByLabel('Measurement', { exact: true }).and(page.locator('select')).selectOption('wilson');
  await page.getByText(wilson.parameters.steps.help).waitFor();
  await page.selectOption('#field-lattice', 'chain');
  await page.getByText('More settings').click();
  const input = { size: 8, beta: 1, steps: 3, sweeps: 2000, chains: 2 };
  for (const [name, value] of Object.entries(input))
    await page.getByLabel(name, { exact: true }).fill(String(value));

  const { points } = await runToEnd(page);
  const expected = await measure(
    wilson,
    { ...input, lattice: 'chain' },
    { engine: createSingleThreadEngine() },
  );
  expect(points).toEqual(JSON.parse(JSON.stringify(expected.points)));
  await page.getByAltText('Wilson ratio against temperature').waitFor();
  expect(await page.locator('#elsewhere').textContent()).toContain('command = "wilson"');
  expect(incidents).toEqual([]);
});
