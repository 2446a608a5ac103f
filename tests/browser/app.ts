import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import axe from 'axe-core';
import { onTestFinished } from 'vitest';
import { startMagnon } from '../../apps/cli/test/magnon.js';
import { launchChromium } from './chromium.js';

/** Starts `magnon serve` on a free port, and Chromium. */
export async function startApp() {
  const { child, done } = startMagnon('serve --port 0');
  const failed = done.then(({ stderr }) => Promise.reject(new Error(`The server has ended: ${stderr}`)));
  const [line] = await Promise.race([once(child.stdout, 'data'), failed]);
  const [url] = /http:\S+/.exec(line);
  const browser = await launchChromium().catch((error) => {
    child.kill();
    throw error;
  });
  async function close() {
    child.kill();
    await browser.close();
  }
  return { url, browser, close };
}

/** Opens the app. `incidents` gathers errors, dialogs and requests for anything but the app. */
export async function openApp({ browser, url }, hash = '', options = {}) {
  const page = await browser.newPage(options);
  onTestFinished(() => page.close());
  page.setDefaultTimeout(150_000);
  const incidents = [];
  page.on('console', (message) => message.type() === 'error' && incidents.push(message.text()));
  page.on('pageerror', (error) => incidents.push(error.message));
  page.on('dialog', (dialog) => incidents.push(dialog.message()) && dialog.dismiss());
  page.on('request', (request) => {
    if (![url, 'data:', 'blob:'].some((start) => request.url().startsWith(start)))
      incidents.push(request.url());
  });
  await page.goto(url + hash);
  await page.locator('form').waitFor();
  return { page, incidents };
}

export const press = (page, name) => page.getByRole('button', { name }).first().click();

/** Waits for the end of the run, and gives its status. */
export async function ending(page) {
  const status = page.getByRole('status').filter({ hasText: /^(Done|Stopped|Failed)$/ });
  return status.textContent();
}

/** Runs the form, and gives the document that the page then offers. */
export async function runToEnd(page) {
  await press(page, /^Run/);
  await page
    .getByRole('status')
    .filter({ hasNotText: /^Stopped$/ })
    .waitFor({ state: 'attached' });
  const status = await ending(page);
  if (status !== 'Done') throw new Error(`${status}: ${await page.locator('#result').textContent()}`);
  return JSON.parse(await download(page, 'result.json'));
}

/** What axe-core finds of any severity, with everything unfolded. */
export async function faultsOfAccess(page) {
  await page.evaluate(() => document.querySelectorAll('details').forEach((part) => (part.open = true)));
  await page.evaluate(axe.source);
  const { violations } = await page.evaluate(() => globalThis.axe.run({ preload: false }));
  return violations.map(({ id, nodes }) => `${id}: ${nodes.map(({ html }) => html.slice(0, 120)).join(' ')}`);
}

/** The text of the file that a button downloads. */
export async function download(page, name) {
  const [file] = await Promise.all([page.waitForEvent('download'), press(page, new RegExp(`: ${name}$`))]);
  return readFileSync(await file.path(), 'utf8');
}

/** Drops a file on the page. */
export async function drop(page, name, text) {
  const dataTransfer = await page.evaluateHandle(
    ([name, text]) => {
      const held = new DataTransfer();
      held.items.add(new File([text], name));
      return held;
    },
    [name, text],
  );
  await page.dispatchEvent('main', 'drop', { dataTransfer });
}
