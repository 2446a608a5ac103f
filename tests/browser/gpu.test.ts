import { fileURLToPath } from 'node:url';
import { createReferenceEngine } from '@magnon/sampler-reference';
import { build } from 'esbuild';
import { afterAll, beforeAll, test } from 'vitest';
import { models, taskOf } from '../conformance/models.js';
import { expectSame, play } from '../conformance/suite.js';
import { launchChromium } from './chromium.js';

/** WebGPU needs a secure origin. The test answers this address itself, so nothing listens there. */
const PAGE = 'http://localhost/';

let browser, page;
beforeAll(async () => {
  const { outputFiles } = await build({
    stdin: {
      contents: "export * from '@magnon/sampler-gpu';",
      resolveDir: fileURLToPath(new URL('.', import.meta.url)),
    },
    conditions: process.env.MAGNON_FROM_SOURCE ? ['@magnon/source'] : [],
    bundle: true,
    globalName: 'magnon',
    write: false,
  });
  browser = await launchChromium();
  page = await browser.newPage();
  await page.route('**/*', (route) => route.fulfill({ contentType: 'text/html', body: '<!doctype html>' }));
  await page.goto(PAGE);
  await page.addScriptTag({ content: outputFiles[0].text });
});
afterAll(() => browser?.close());

async function playInPage({ specs, team }) {
  const adapter = await navigator.gpu.requestAdapter();
  if (!adapter) throw new Error('Chromium has no WebGPU adapter.');
  const device = await globalThis.magnon.requestDevice(adapter);
  const chains = await globalThis.magnon.createGpuEngine(device, { team }).open(specs);
  await chains.thermalize(3);
  const played = { bins: await chains.sample([2, 1, 3]), snapshots: await chains.snapshot() };
  device.destroy();
  return played;
}

test.each([
  ['thermal', 1, 65],
  ['power', 1, 65],
  ['exponential', 1, 65],
  ['rewired', 32, 3],
])('the %s chain in Chromium, in teams of %i, is that of the reference', async (kind, team, chains) => {
  const specs = [{ task: taskOf(kind, models.bilayer), seed: 1, chains, groupSize: 8 }];
  expectSame(await page.evaluate(playInPage, { specs, team }), await play(createReferenceEngine(), specs));
});
