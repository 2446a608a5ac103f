import { once } from 'node:events';
import { readFileSync } from 'node:fs';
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
  return { page, incidents };
}

export const press = (page, name) => page.getByRole('button', { name }).first().click();

/** Waits for the end of the run, and gives its status. */
export async function ending(page) {
  const status = page.getByRole('status').filter({ hasText: /^(Done|Stopped|Failed)$/ });
  return status.textContent();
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
