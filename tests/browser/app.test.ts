import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { estimateText } from '@magnon/definition';
import { renderReport } from '@magnon/report';
import { zScore } from '@magnon/statistics';
import { afterAll, beforeAll, describe, expect, onTestFinished, test } from 'vitest';
import { magnon, magnonJson } from '../../apps/cli/test/magnon.js';
import { stored } from '../../packages/report/test/data.js';
import {
  digestsOf,
  download,
  drop,
  ending,
  faultsOfAccess,
  historyOf,
  nearly,
  openApp,
  press,
  runToEnd,
  startApp,
  untimed,
} from './app.js';
import { launchChromium } from './chromium.js';

const cwd = mkdtempSync(join(tmpdir(), 'magnon-app-'));
let app;
beforeAll(async () => (app = await startApp()));
afterAll(async () => {
  await app?.close();
  rmSync(cwd, { recursive: true });
});

const headlineOf = (page) => page.locator('.headline .value').first().textContent();

describe("the square lattice's velocity", () => {
  const SQUARE =
    '#velocity?lattice=square&sizes=4,6,8&seed=3&chains=4&sweeps=400&thermalization=50&rewire=off';
  /** Sen, Suwa and Sandvik, arXiv:1505.02535. */
  const PAPER = 1.65847;
  let expected;
  beforeAll(async () => {
    const flags = SQUARE.slice(1).replace(/[?&]/g, ' --').replaceAll('=', ' ');
    expected = await magnonJson(`${flags} --engine cpu`);
  });

  test('comes from the bare address and Run', async () => {
    const { page, incidents } = await openApp(app);
    await press(page, /^Run/);
    expect(await headlineOf(page)).toMatch(/^c = /);
    await press(page, 'Stop');
    await ending(page);
    const { command, parameters, velocity } = JSON.parse(await download(page, 'result.json'));
    expect([command, parameters.lattice, parameters.time]).toEqual(['velocity', 'square', '60s']);
    // How far the run has come depends on the clock, so this is no seeded test.
    expect(Math.abs(zScore(velocity, PAPER))).toBeLessThan(6);
    expect(incidents).toEqual([]);
  });

  test('on Web Workers is that of the command, in every download and as a job', async () => {
    const { page, incidents } = await openApp(app, `${SQUARE}&engine=cpu`);
    const found = await runToEnd(page);
    expect(untimed(found)).toEqual(nearly(expected));
    expect(Math.abs(zScore(found.velocity, PAPER))).toBeLessThan(4);
    expect(await headlineOf(page)).toBe(`c = ${estimateText(expected.velocity)}`);
    expect(
      await page.getByAltText('Velocity against size').evaluate((image) => image.naturalWidth),
    ).toBeGreaterThan(0);

    writeFileSync(join(cwd, 'result.json'), await download(page, 'result.json'));
    await magnon('export result.json --out tables', { cwd });
    expect(await download(page, 'results.csv')).toBe(readFileSync(join(cwd, 'tables/results.csv'), 'utf8'));
    expect(await download(page, 'report.html')).toBe(renderReport(found).html);
    writeFileSync(join(cwd, 'job.toml'), await download(page, 'job.toml'));
    expect(digestsOf((await magnonJson('run job.toml', { cwd })).tasks[0])).toEqual(digestsOf(expected));
    const command = await page.locator('#elsewhere pre').first().textContent();
    expect(digestsOf(await magnonJson(command.replace('magnon ', '')))).toEqual(digestsOf(expected));
    expect(incidents).toEqual([]);
  });

  test('on WebGPU has the same digests, and names its device', async () => {
    const { page, incidents } = await openApp(app, `${SQUARE}&engine=gpu`);
    const found = await runToEnd(page);
    expect(digestsOf(found)).toEqual(digestsOf(expected));
    expect(found).toMatchObject({
      velocity: nearly(expected.velocity),
      parameters: { engine: 'gpu' },
      device: { software: true },
    });
    expect(await page.getByRole('note', { name: 'Warnings' }).textContent()).toContain('software adapter');
    expect(incidents).toEqual([]);
  });

  test('with no WebGPU comes from the CPU, and the page says so', async () => {
    const browser = await launchChromium([]);
    onTestFinished(() => browser.close());
    const { page } = await openApp({ ...app, browser }, `${SQUARE}&engine=gpu`);
    await page.getByText('This browser has no WebGPU').waitFor();
    const found = await runToEnd(page);
    expect(digestsOf(found)).toEqual(digestsOf(expected));
    expect([found.parameters.engine, found.warnings[0]]).toEqual([
      'cpu',
      expect.stringContaining('no WebGPU'),
    ]);

    await page.goto(`${app.url}#test-device?only=device,gpu`);
    await page.locator('#field-only').waitFor();
    await press(page, 'Test this device');
    await page.getByText(/reports .* no WebGPU adapter/).waitFor();
    await page.getByText('NOT TESTED: no GPU could be opened. This browser offers no WebGPU').waitFor();
  });
});

test.each([
  'correlations?lattice=chain&size=8&beta=2',
  'order?lattice=square&sizes=4,6,12',
  'critical?lattice=bilayer&between=1.5,4&sizes=2,4',
])('%s has the digests of the command, and is drawn', async (start) => {
  const address = `${start}&sweeps=500&chains=2&engine=cpu`;
  const { page, incidents } = await openApp(app, `#${address}`);
  const expected = await magnonJson(address.replace(/[?&]/g, ' --').replaceAll('=', ' '));
  expect(digestsOf(await runToEnd(page))).toEqual(digestsOf(expected));
  expect(await page.locator('main figure img').count()).toBeGreaterThan(0);
  expect(incidents).toEqual([]);
});

describe('a stop', () => {
  test('keeps what was measured, after the result has changed live', async () => {
    const { page, incidents } = await openApp(app, '#velocity?size=6&sweeps=1e9&engine=cpu');
    await press(page, /^Run/);
    await page.getByAltText('Convergence').waitFor();
    const early = JSON.parse(await download(page, 'result.json'));
    const first = await headlineOf(page);
    await expect.poll(() => headlineOf(page), { timeout: 60_000 }).not.toBe(first);
    expect(await faultsOfAccess(page)).toEqual([]);
    await press(page, 'Stop');
    expect(await ending(page)).toBe('Stopped');
    const found = JSON.parse(await download(page, 'result.json'));
    expect(found).toMatchObject({
      partial: true,
      warnings: expect.arrayContaining([expect.stringContaining('partial')]),
    });
    const sweepsOf = ({ runs }) => runs.reduce((sum, { sweeps }) => sum + sweeps, 0);
    expect(sweepsOf(found)).toBeGreaterThan(sweepsOf(early));
    expect(digestsOf(found)).not.toContain('');
    expect(await headlineOf(page)).toContain(estimateText(found.velocity));
    expect(incidents).toEqual([]);
  });

  test('by a double click is one stop, whose sweeps the command repeats, and the list tells the runs apart', async () => {
    const { page } = await openApp(app, '#sample?size=4&beta=1&chains=2&sweeps=200&engine=cpu');
    const whole = await runToEnd(page);
    await page.fill('#field-sweeps', '1e9');
    await press(page, /^Run/);
    await expect
      .poll(() => historyOf(page), { timeout: 60_000 })
      .toContainEqual(expect.stringMatching(/^2. Running · .* = /));
    await page.getByRole('button', { name: 'Stop' }).dblclick();
    expect(await ending(page)).toBe('Stopped');
    const part = JSON.parse(await download(page, 'result.json'));
    expect(await historyOf(page)).toEqual([
      expect.stringContaining(`1. Done · E/N = ${estimateText(whole.observables.energy)} · `),
      expect.stringContaining(`2. Stopped · E/N = ${estimateText(part.observables.energy)} · `),
    ]);

    await page.getByText('The command that repeats this result').click();
    const command = await page.locator('#result pre').textContent();
    expect(command).toContain(`--sweeps ${part.runs[0].sweeps} `);
    expect(digestsOf(await magnonJson(command.replace('magnon ', '')))).toEqual(digestsOf(part));
  });

  test('that is not heard is followed by "Stop now", which ends the worker and keeps the last result on the way', async () => {
    const { page } = await openApp(app, '#sample?size=4&beta=1&sweeps=1e9&engine=cpu');
    await press(page, /^Run/);
    await page.getByRole('table').waitFor();
    // The run's worker gets no more messages, as if it were deep in an analysis.
    await page.evaluate(() => {
      const { postMessage } = Worker.prototype;
      Worker.prototype.postMessage = function (message, ...rest) {
        if (message.path?.[0] !== 'stop') postMessage.call(this, message, ...rest);
      };
    });
    await press(page, 'Stop');
    await press(page, 'Stop now');
    expect(await ending(page)).toBe('Stopped');
    const { observables, runs } = JSON.parse(await download(page, 'result.json'));
    // Only a run that has ended in good order has a digest.
    expect([observables.energy.error > 0, runs[0].digest]).toEqual([true, '']);
    expect(await page.getByRole('note', { name: 'Warnings' }).textContent()).toContain('partial result');
    await expect.poll(() => page.workers().length, { timeout: 60_000 }).toBe(1);
  });

  test('is heard in a long calculation, and the next run works', async () => {
    const { page } = await openApp(app, '#exact?size=4&beta=1');
    await press(page, /^Run/);
    await page.getByRole('progressbar').waitFor();
    await press(page, 'Stop');
    expect(await ending(page)).toBe('Stopped');
    await page.fill('#field-size', '2');
    expect((await runToEnd(page)).parameters.size).toBe('2x2');
  });
});

test('by keyboard alone: a fault gets the focus, a run starts, and the address brings the form back', async () => {
  const { page, incidents } = await openApp(app);
  const tabTo = async (id) => {
    for (let tabs = 0; tabs < 40 && (await focused()) !== id; tabs++) await page.keyboard.press('Tab');
    expect(await focused()).toBe(id);
  };
  const focused = () => page.evaluate(() => document.activeElement.id);
  await page.locator('.lattice').waitFor();
  for (const [id, typed] of Object.entries({
    measurement: 'sample',
    'field-lattice': 'chain',
    'field-beta': '2',
    'field-sweeps': '100',
  })) {
    await tabTo(id);
    await page.keyboard.type(typed);
  }
  await page.keyboard.press('Enter');
  await expect.poll(focused, { timeout: 60_000 }).toBe('field-size');
  await page.locator('#field-size[aria-invalid=true]').waitFor();
  expect(await faultsOfAccess(page)).toEqual([]);
  await page.keyboard.type('8\n');
  expect(await ending(page)).toBe('Done');
  const first = JSON.parse(await download(page, 'result.json'));

  await page.waitForURL(/#sample\?lattice=chain&size=8&beta=2&sweeps=100$/);
  await page.reload();
  await page.getByRole('img', { name: 'The lattice: chain, 8 cells, 8 spins' }).waitFor();
  expect(untimed(await runToEnd(page))).toEqual(untimed(first));
  expect(incidents).toEqual([]);
});

test('the size and β follow to another measurement of a lattice, but not to the period of a fit', async () => {
  const { page } = await openApp(app, '#sample?lattice=chain&size=6&beta=2&measure=winding');
  await page.selectOption('#measurement', 'fit');
  await page.locator('#field-tag').waitFor();
  expect(await page.inputValue('#field-beta')).toBe('');
  await page.fill('#field-beta', '32');
  await page.selectOption('#measurement', 'exact');
  expect((await runToEnd(page)).parameters).toMatchObject({ lattice: 'chain', size: '6', beta: 2 });
});

describe('a dropped file', () => {
  const MARKUP = '<img src=x onerror=alert(1)><u>';
  const expectText = async (page, incidents) => {
    expect(await page.locator('main').textContent()).toContain(MARKUP);
    expect(await page.locator('main').locator('u, [onerror]').count()).toBe(0);
    expect(incidents).toEqual([]);
  };

  test('that is a result is shown, on a narrow dark screen too', async () => {
    const { page, incidents } = await openApp(app, '', {
      colorScheme: 'dark',
      viewport: { width: 320, height: 640 },
    });
    const result = { ...stored('winding'), warnings: [MARKUP] };
    await drop(page, 'result.json', JSON.stringify(result));
    expect(await headlineOf(page)).toBe(`c = ${estimateText(result.velocity)}`);
    await expectText(page, incidents);
    expect(await faultsOfAccess(page)).toEqual([]);
    expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(320);

    await drop(page, 'damaged.json', JSON.stringify({ ...result, velocity: 'fast' }));
    await page.getByRole('alert').getByText('damaged.json: The field velocity').waitFor();
    expect(JSON.parse(await download(page, 'result.json'))).toEqual(result);
  });

  test('that is a lattice is drawn and used, after a reload too', async () => {
    const { page, incidents } = await openApp(app, '#sample?size=4&beta=1&sweeps=100&chains=2');
    const cell = `name = "${MARKUP}"\nvectors = [[2]]\nsites = [[0], [1]]\nbonds = [{ from = 0, to = 1, coupling = 2 }, { from = 1, to = 0, offset = [1] }]\n`;
    await drop(page, 'own.toml', cell);
    await page.waitForURL(/file:own/);
    await page.reload();
    await page.getByRole('img', { name: `${MARKUP}, 4 cells, 8 spins` }).waitFor();
    writeFileSync(join(cwd, 'own.toml'), cell);
    const expected = await magnonJson(
      'sample --lattice own.toml --size 4 --beta 1 --sweeps 100 --chains 2 --engine cpu',
      { cwd },
    );
    expect(untimed(await runToEnd(page))).toEqual(nearly(expected));
    await expectText(page, incidents);

    await drop(page, 'own.toml', cell.replace('to = 1', 'to = 7'));
    await page.locator('#field-lattice-help').getByText('own.toml, line 4').waitFor();
  });

  test('that is a correlator is fitted', async () => {
    const { page, incidents } = await openApp(app);
    const times = Array.from({ length: 12 }, (_, at) => at / 2);
    const rows = times.map((time) => [time, Math.exp(-0.7 * time), 1e-3 * Math.exp(-0.7 * time)].join(' '));
    await drop(page, `${MARKUP}.dat`, rows.join('\n'));
    expect(await ending(page)).toBe('Done');
    const { command, gap } = JSON.parse(await download(page, 'result.json'));
    expect([command, gap.mean]).toEqual(['fit', expect.closeTo(0.7, 2)]);
    await expectText(page, incidents);
  });
});

test('"Test this device" checks both engines, and times workers and the GPU', async () => {
  const { page, incidents } = await openApp(app, '#test-device?time=0.05s&only=engines,workers,gpu');
  await press(page, 'Test this device');
  expect(await ending(page)).toBe('Done');
  const { check, ratios, gpu, cpu } = JSON.parse(await download(page, 'result.json'));
  expect(check).toMatchObject({ command: 'crosscheck', agree: true });
  expect(new Set(check.comparisons.map(({ engine }) => engine))).toEqual(new Set(['cpu', 'gpu']));
  expect(ratios[0].name).toContain('2 threads against 1');
  for (const speed of [ratios[0].ratio.mean, gpu[0].operatorsPerSecond, cpu.operatorsPerSecond])
    expect(speed).toBeGreaterThan(0);
  await page.getByRole('heading', { name: 'the engines agree' }).waitFor();
  expect(incidents).toEqual([]);
});

test('it runs the test of the command on the GPU whatever the engine, and a stop keeps its cases', async () => {
  const { page, incidents } = await openApp(app, '#test-device?only=device&engine=cpu');
  await press(page, 'Test this device');
  await page.getByText(/ok +rewired windings/).waitFor();
  await press(page, /^Stop/);
  await page.getByRole('heading', { name: 'the software adapter passed a part of the test' }).waitFor();
  await page.getByText(/Not tested, since the test was stopped/).waitFor();
  const { passed, checks } = JSON.parse(await download(page, 'result.json'));
  expect([passed, checks[0]]).toMatchObject([true, { kind: 'rewired windings', passed: true }]);
  expect(incidents).toEqual([]);
});

test('with the engine cpu and that part left out, the verdict says that the GPU was not tested, and why', async () => {
  const { page } = await openApp(app, '#test-device?engine=cpu&only=engines');
  await press(page, 'Test this device');
  await page.getByRole('heading', { name: 'the GPU was NOT TESTED, and the CPU engines agree' }).waitFor();
  await page.getByText(/compared without the GPU/).waitFor();
});
