import { measurements } from '@magnon/measurements';
import { describeDocument } from '@magnon/definition';
import { renderText } from '../src/text/text.js';
import { expect, test } from 'vitest';
import { renderReport } from '../src/index.js';
import { rowsOf, stored, storedNames } from './data.js';

const reports = Object.fromEntries(storedNames.map((name) => [name, renderReport(stored(name))]));

/** The drawn curve at x, between its two nearest points. */
function curveAt(rows, x, y, at) {
  const right = Math.max(
    1,
    rows.findIndex((row, index) => row[x] >= at || index === rows.length - 1),
  );
  const [from, to] = [rows[right - 1], rows[right]];
  return from[y] + ((to[y] - from[y]) * (at - from[x])) / (to[x] - from[x]);
}

test.each([
  ['winding', 'velocity winding-difference crossing-8 velocity-residuals binning drift'],
  ['gap', 'correlation ratio-pi bootstrap-pi-plus-1 correlation-residuals binning drift'],
  ['moments', 'moment-orders-pi moment-windows-pi moment-windows-pi-residuals'],
  ['dispersion', 'dispersion structure-factor correlation ratio-pi-pi'],
  ['gapped', 'fixed-momentum momentum-limit dispersion simultaneous second-harmonic size-4-correlation'],
  ['all', 'methods winding-velocity gap-rotor hydrodynamic-stiffness hydrodynamic-temperature-check'],
  ['thermo', 'susceptibility-over-temperature energy thermal-energy critical-coupling couplings size-check'],
  ['fit', 'correlation ratio bootstrap'],
  ['reproduce', 'scores chain-12-fit-correlation'],
])('the stored %s result has its figures', (name, expected) => {
  const { figures, html } = reports[name];
  expect(figures.map((figure) => figure.name)).toEqual(expect.arrayContaining(expected.split(' ')));
  expect(html.replace(/href="[^"]*"/g, '')).not.toMatch(/NaN|undefined|Infinity|foreignObject|\[object/);
});

// The data and the curve reach the figure by different routes, and the analysis gives their distance by a third.
test.each([
  ['winding', 'velocity', 'inverseSize', 'velocity'],
  ['gapped', 'momentum-limit', 'qSquared', 'velocity'],
  ['moments', 'moment-windows-pi', 'betaInt', 'gap'],
  ['thermo', 'susceptibility-over-temperature', 'temperature', 'susceptibilityOverTemperature'],
  ['thermo', 'susceptibility', 'temperature', 'susceptibility'],
  ['thermo', 'energy', 'temperature', 'energy'],
  ['thermo', 'critical-coupling', 'g', 'intercept'],
])('in %s, the points of %s lie as far from its curve as the residuals say', (name, figure, x, y) => {
  const fit = rowsOf(reports[name], figure, 'fit');
  const residuals = rowsOf(reports[name], `${figure}-residuals`, 'data');
  const data = rowsOf(reports[name], figure, 'data');
  expect(data.length).toBeGreaterThan(2);
  for (const point of data) {
    const { residual } = residuals.find((row) => Math.abs(row[x] - point[x]) < 1e-5);
    expect((point[y] - curveAt(fit, x, y, point[x])) / point.error).toBeCloseTo(residual, 1);
  }
});

test('each curve of the moment estimates ends at its limit', () => {
  const starts = rowsOf(reports.moments, 'moment-orders-pi', 'fit').filter((row) => row.inverseOrder === 0);
  const { windows } = stored('moments').gaps[0].moments;
  expect(starts).toHaveLength(windows.length);
  windows.forEach(({ limit }, at) =>
    expect(Math.abs(starts[at].gap - limit.mean)).toBeLessThan(0.1 * limit.error),
  );
});

test('the error that the binning curve is held against is the quoted one', () => {
  const { logRatio } = stored('winding').sizes[0].points[1];
  const [{ error }] = stored('winding').sizes[0].diagnostics.binning;
  expect(rowsOf(reports.winding, 'binning', 'data')[0].relativeError).toBeCloseTo(error / logRatio.error, 2);
});

test('a fit that passes through its points shows no residuals', () => {
  expect(stored('all').methods[1].extrapolation.degreesOfFreedom).toBe(0);
  expect(reports.all.figures.map(({ name }) => name)).not.toContain('gap-velocity-residuals');
});

test('small sizes that hide the large ones get a second figure, and those left out of the fit are marked', () => {
  const document = stored('winding');
  document.sizes.unshift({ ...document.sizes[0], size: 4, velocity: { mean: 1.9, error: 0.001 } });
  const report = renderReport(document, { maxFigures: 2 });
  expect(rowsOf(report, 'velocity', 'unfitted')).toMatchObject([{ inverseSize: 0.25, velocity: 1.9 }]);
  expect(rowsOf(report, 'velocity-large', 'unfitted')).toEqual([]);
  expect(rowsOf(report, 'velocity-large', 'data')).toHaveLength(document.sizes.length - 1);
});

test('away from a critical point the critical coefficients are not shown', () => {
  const { html } = renderReport({ ...stored('thermo'), critical: false }, { maxFigures: 2 });
  for (const text of ['Wilson ratio', 'theory']) {
    expect(reports.thermo.html).toContain(text);
    expect(html).not.toContain(text);
  }
});

const textOf = (document) => renderText(describeDocument(document, measurements));

test('away from a critical point the intercept is not given as χ(0), but a scan keeps it', () => {
  const gapped = {
    ...stored('thermo'),
    critical: false,
    susceptibilityIntercept: { mean: -0.02, error: 0.001 },
  };
  const [{ temperature }] = gapped.temperatures;
  expect(textOf(stored('thermo'))).toMatch(/^χ\(0\) = /m);
  expect(textOf(gapped)).not.toMatch(/χ\(0\)|^χ.* = -0\.02/m);
  expect(textOf(gapped)).toContain(`χ(T = ${Number(temperature.toPrecision(3))}) = 0.0`);
  expect(describeDocument(gapped, measurements).quantities.map(({ value }) => value.mean)).toContain(-0.02);
});

test('the mark of a warning stands beside a number only if that is the only one', () => {
  const lastLine = (name, warnings) =>
    textOf({ ...stored(name), warnings })
      .split('\n')
      .at(-1);
  expect(lastLine('winding', ['Too short.'])).toMatch(/^c = .* {2}! see the warnings$/);
  expect(lastLine('gap', ['k = pi+1: too short.'])).toBe('! see the warnings');
  expect(textOf({ ...stored('gap'), warnings: ['k = pi+1: too short.'] })).not.toMatch(/^Δ.*!/m);
  expect(lastLine('gap', [])).toMatch(/^E_0/);
});
