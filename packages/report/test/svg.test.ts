import { DOMParser } from 'linkedom';
import { expect, test } from 'vitest';
import { scaleOf, withoutCrowding } from '../src/svg/axis.js';
import { figureSvg } from '../src/svg/svg.js';
import { figureOf } from './data.js';

const parse = (figure) => new DOMParser().parseFromString(figureSvg(figure), 'image/svg+xml');
const placeOf = (node) =>
  /translate\((.*?),(.*?)\)/.exec(node.getAttribute('transform')).slice(1).map(Number);

/** Reads a position off the drawn ticks, as a reader would. */
function reader(svg, direction) {
  const [first, second] = [...svg.querySelectorAll(`[aria-label="${direction}-axis tick label"] text`)].map(
    (text) => ({
      value: Number(text.textContent.replace('−', '-')),
      pixel: placeOf(text)[direction === 'x' ? 0 : 1],
    }),
  );
  return (pixel) =>
    first.value + ((pixel - first.pixel) * (second.value - first.value)) / (second.pixel - first.pixel);
}

test('points and error bars stand where the axes say, with the systematic error in quadrature', () => {
  const points = [
    { x: 1, y: -2, error: 0.3, systematic: 0.4 },
    { x: 3, y: 1 },
  ];
  const svg = parse(figureOf([{ kind: 'data', label: 'data', points, group: 0, unlisted: true }]));
  const [x, y] = [reader(svg, 'x'), reader(svg, 'y')];
  const [dot] = svg.querySelectorAll('circle');
  const bars = svg.querySelectorAll('[aria-label="rule"] line');
  expect(x(dot.getAttribute('cx'))).toBeCloseTo(1, 2);
  expect(y(dot.getAttribute('cy'))).toBeCloseTo(-2, 2);
  expect(bars.length).toBe(1);
  expect(y(bars[0].getAttribute('y1'))).toBeCloseTo(-2.5, 2);
  expect(y(bars[0].getAttribute('y2'))).toBeCloseTo(-1.5, 2);
});

test('groups differ without their colours', () => {
  const looks = Array.from({ length: 8 }, (_, group) => {
    const points = [0, 1].map((x) => ({ x, y: x }));
    const svg = parse(figureOf([{ kind: 'joined', label: '', points, group, unlisted: true }]));
    return {
      symbol: svg.querySelector('[aria-label="dot"]').innerHTML,
      dash: svg.querySelector('[aria-label="line"]').getAttribute('stroke-dasharray'),
    };
  });
  expect(new Set(looks.map(({ symbol }) => symbol)).size).toBe(8);
  expect(new Set(looks.map(({ dash }) => dash)).size).toBe(8);
});

test('any text stays text, and a long one is shortened', () => {
  const text = '</text><script>&\u0001';
  const points = [{ x: 0, y: 0 }];
  const series = [text, `${'long/'.repeat(100)}end.toml`].map((label) => ({ kind: 'data', label, points }));
  const figure = figureOf(series, { title: text, caption: text, x: { name: 'x', label: text } });
  const svg = parse(figure);
  const texts = [...svg.querySelectorAll('title, desc, text')].map((node) => node.textContent);
  expect(svg.querySelector('script')).toBeNull();
  expect(texts.filter((found) => found === '</text><script>&\ufffd')).toHaveLength(4);
  expect(texts.at(-1)).toMatch(/^….{20,60}end\.toml$/);
});

test.each([
  [
    [1.65841, 1.65849],
    ['1.65842', '1.65844', '1.65846', '1.65848'],
  ],
  [
    [-1, 1],
    ['−1.0', '−0.5', '0.0', '0.5', '1.0'],
  ],
  [
    [0, 0],
    ['−1.0', '−0.5', '0.0', '0.5', '1.0'],
  ],
])('the ticks for %j tell the values apart', (values, labels) => {
  expect(scaleOf({ name: '', label: '' }, values).ticks.map(({ label }) => label)).toEqual(labels);
});

test('tiny values share a power of ten', () => {
  const { ticks, label } = scaleOf({ name: '', label: 'error' }, [0, 4e-7]);
  expect(ticks.at(-1)).toEqual({ at: 4e-7, label: '4' });
  expect(label).toContainEqual({ text: '−7', script: 'super' });
});

test('crowded labels are thinned, and their ticks stay', () => {
  const scale = scaleOf({ name: '', label: '' }, [2.5221001, 2.5221007]);
  const { ticks } = withoutCrowding(scale, 280, 14);
  expect(ticks.map(({ label }) => label)).toEqual(['2.5221001', '', '2.5221003', '', '2.5221005', '', '']);
});
