import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import axe from 'axe-core';
import { expect, onTestFinished } from 'vitest';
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

/** Drops files on the page at once. Each is a name, and its text or bytes. */
export async function dropAll(page, files) {
  const dataTransfer = await page.evaluateHandle(
    (files) => {
      const held = new DataTransfer();
      for (const [name, bytes] of files) held.items.add(new File([Uint8Array.from(bytes)], name));
      return held;
    },
    files.map(([name, content]) => [name, [...Buffer.from(content)]]),
  );
  await page.dispatchEvent('main', 'drop', { dataTransfer });
}

export const drop = (page, name, content) => dropAll(page, [[name, content]]);

/** The lines of the list of results, which is there once it has two. */
export const historyOf = (page) => page.locator('.history option').allTextContents();

/** Waits until the page's result of this number, from 1, is done, and gives its document. */
export async function resultOf(page, number) {
  const list = page.locator('.history select');
  if (number === 1 && (await list.count()) === 0) await ending(page);
  else {
    const line = list.locator('option').filter({ hasText: new RegExp(`^${number}\\. (Done|Failed)`) });
    await line.waitFor({ state: 'attached' });
    await list.selectOption({ index: number - 1 });
  }
  const fault = page.locator('#result .fault');
  if ((await fault.count()) > 0) throw new Error(await fault.textContent());
  return JSON.parse(await download(page, 'result.json'));
}

/** Whether all of an element can be seen, with nothing over its corners. */
export const isInView = (locator) =>
  locator.evaluate((element) => {
    const { left, right, top, bottom } = element.getBoundingClientRect();
    const corners = [
      document.elementFromPoint(left + 5, top + 5),
      document.elementFromPoint(right - 5, bottom - 5),
    ];
    return corners.every((found) => element.contains(found));
  });

const revived = (document, revive) =>
  JSON.parse(JSON.stringify(document), (key, value) => (key === 'seconds' ? undefined : revive(value)));
export const untimed = (document) => revived(document, (value) => value);
/** Node and Chromium round the last bit of a logarithm differently, so an analysis agrees only this far. */
export const nearly = (document) =>
  revived(document, (value) => (typeof value === 'number' ? expect.closeTo(value, 7) : value));
export const digestsOf = ({ runs }) => runs.map(({ digest }) => digest);
