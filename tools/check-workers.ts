// Prints how much faster two Web Workers are than one, by "Test this device" in headless Chromium.
//
//   npm run check:workers
//
// It needs a build, and two idle cores. It fails below the ratio that the project aims for.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { launchChromium } from '../tests/browser/chromium.js';

const LEAST_RATIO = 1.7;

const command = fileURLToPath(new URL('../apps/cli/bin/magnon.js', import.meta.url));
const browser = await launchChromium();
const server = spawn(process.execPath, [command, 'serve', '--port', '0'], {
  stdio: ['ignore', 'pipe', 'inherit'],
});
try {
  const [line] = await Promise.race([once(server.stdout, 'data'), once(server, 'exit')]);
  const page = await browser.newPage();
  await page.goto(`${/http:\S+/.exec(String(line))}#test-device?only=workers&engine=cpu`);
  await page.getByRole('button', { name: 'Test this device' }).click();
  const [file] = await Promise.all([
    page.waitForEvent('download', { timeout: 300_000 }),
    page.getByRole('button', { name: 'result.json' }).click({ timeout: 300_000 }),
  ]);
  const { ratios } = JSON.parse(readFileSync(await file.path(), 'utf8')) as {
    ratios: { name: string; ratio: { mean: number; error: number } }[];
  };
  for (const { name, ratio } of ratios)
    console.log(`${name}: ${ratio.mean.toFixed(2)} ± ${ratio.error.toFixed(2)}`);
  if (ratios[0].ratio.mean < LEAST_RATIO) process.exitCode = 1;
} finally {
  server.kill();
  await browser.close();
}
