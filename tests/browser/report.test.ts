import { mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { magnonJson } from '../../apps/cli/test/magnon.js';
import { renderReport } from '../../packages/report/src/index.js';
import { stored, storedNames } from '../../packages/report/test/data.js';
import { launchChromium } from './chromium.js';

const cwd = mkdtempSync(join(tmpdir(), 'magnon-page-'));
const LATTICE = '<script>.toml';
let browser;

beforeAll(async () => {
  browser = await launchChromium();
  const cell =
    'name = "<script>"\nvectors = [[1]]\nsites = [[0]]\nbonds = [{ from = 0, to = 0, offset = [1] }]\n';
  writeFileSync(join(cwd, LATTICE), cell);
  const job = `command = "sample"\nlattice = ["ladder", "${LATTICE}"]\nsize = 8\nbeta = [1, 2]\nsweeps = 1000\n`;
  writeFileSync(join(cwd, 'scan.toml'), job);
  await magnonJson('run scan.toml --threads 1 --out out', { cwd });
});

afterAll(async () => {
  await browser?.close();
  rmSync(cwd, { recursive: true });
});

/** Opens a file with all its sections unfolded. `incidents` gathers errors, dialogs and requests for anything else. */
async function open(path) {
  const url = pathToFileURL(join(cwd, path)).href;
  // The page's own policy must not be what keeps it quiet.
  const page = await browser.newPage({ bypassCSP: true, offline: true });
  const incidents = [];
  page.on('console', (message) => incidents.push(message.text()));
  page.on('pageerror', (error) => incidents.push(error.message));
  page.on('request', (request) => request.url() !== url && incidents.push(request.url()));
  await page.goto(url);
  await page.evaluate(() => document.querySelectorAll('details').forEach((part) => (part.open = true)));
  return { page, incidents };
}

test('a report shows its figures, with no console errors and no requests', async () => {
  const { page, incidents } = await open('out/report.html');
  const drawn = await page.$$eval('figure', (figures) =>
    figures
      .filter((figure) => figure.querySelector('[aria-label="dot"]').getBBox().height > 0)
      .map(({ id }) => `${id}.svg`),
  );
  expect(drawn).toContain('scan-energy.svg');
  expect(drawn.sort()).toEqual(
    readdirSync(join(cwd, 'out/figures'))
      .filter((name) => name.endsWith('.svg'))
      .sort(),
  );
  expect(incidents).toEqual([]);
});

test('a lattice named <script> stays text, in the page and in a figure on its own', async () => {
  const { page } = await open('out/report.html');
  expect(await page.locator('td', { hasText: LATTICE }).count()).toBe(2);
  expect(await page.locator('pre', { hasText: `--lattice '${LATTICE}'` }).count()).toBe(2);
  const figure = await open('out/figures/scan-energy.svg');
  expect(await figure.page.locator('text').allTextContents()).toContain(`lattice = ${LATTICE}`);
  for (const shown of [page, figure.page])
    expect(await shown.locator('script, parsererror, foreignObject').count()).toBe(0);
  expect(figure.incidents).toEqual([]);
});

test('the links under a figure give its files', async () => {
  const { page } = await open('out/report.html');
  for (const extension of ['svg', 'csv']) {
    const name = `scan-energy.${extension}`;
    const [download] = await Promise.all([
      page.waitForEvent('download'),
      page.click(`a[download="${name}"]`),
    ]);
    expect(readFileSync(await download.path())).toEqual(readFileSync(join(cwd, 'out/figures', name)));
  }
});

test.each(storedNames)(
  'the figures of %s are well formed, and no text is cut off or overlaps',
  async (name) => {
    const { html, figures } = renderReport(stored(name));
    writeFileSync(join(cwd, `${name}.html`), html);
    const { page, incidents } = await open(`${name}.html`);
    const malformed = await page.evaluate(
      (all) =>
        all.filter(({ svg }) =>
          new DOMParser().parseFromString(svg, 'image/svg+xml').querySelector('parsererror'),
        ),
      figures,
    );
    expect(await page.locator('figure svg').count()).toBe(figures.length);
    expect([...malformed, ...(await page.$$eval('figure', misplacedTexts)), ...incidents]).toEqual([]);
  },
);

function misplacedTexts(figures) {
  // The box of a text is a little larger than its letters.
  const slack = 3;
  const overlap = (a, b) =>
    Math.min(a.right, b.right) - Math.max(a.left, b.left) > 0 &&
    Math.min(a.bottom, b.bottom) - Math.max(a.top, b.top) > 2 * slack;
  return figures.flatMap((figure) => {
    const frame = figure.querySelector('svg').getBoundingClientRect();
    const texts = [...figure.querySelectorAll('text')].filter((text) => text.textContent);
    const boxes = texts.map((text) => text.getBoundingClientRect());
    const isInside = ({ left, right, top, bottom }) =>
      Math.max(frame.left - left, right - frame.right, frame.top - top, bottom - frame.bottom) < slack;
    return texts
      .filter((_, at) => !isInside(boxes[at]) || boxes.slice(0, at).some((box) => overlap(box, boxes[at])))
      .map((text) => `${figure.id}: ${text.textContent}`);
  });
}
