import { label, level, texts, type Content, type Figure } from '@magnon/definition';
import { readFields, type Source } from '@magnon/readers';
import { zScore } from '@magnon/statistics';
import { numbers } from '@magnon/statistics/schema';
import * as z from 'zod/mini';
import { INVERSE_SIZE, scalingSeries } from '../../shared/figures/extrapolation.js';
import { comparison, isLimit } from './all.js';
import { scalingOf, VELOCITY_AT_SIZE } from './describe.js';
import { nameOf } from './directions/names.js';
import { velocityResult } from './method.js';

const measurement = z.extend(velocityResult, {
  fixedMomentum: z.optional(z.unknown()),
  directions: z.optional(z.array(z.extend(velocityResult, { direction: numbers }))),
  warnings: z.optional(texts),
});

/** The result of `--method all`. */
export function describeComparison(
  source: Source,
  describe: (source: Source, method: string) => Content,
): Content {
  const { best, methods } = readFields(comparison, source);
  const measured = methods.flatMap((value, index) => {
    const own = { value, path: `${source.path}methods[${index}].` };
    const { method, refused } = value;
    return refused === undefined
      ? { method, ...readFields(measurement, own), content: describe(own, method) }
      : [];
  });
  // The first direction is x, which every method has.
  const names = measured
    .find(({ directions }) => directions)
    ?.directions?.map(({ direction }) => nameOf(direction));
  const views = (names ?? [undefined]).map((name, at) => ({
    name,
    results: measured.flatMap((one, group) => {
      const own = at === 0 ? one : one.directions?.[at];
      return own ? { ...one, extrapolation: undefined, ...own, group } : [];
    }),
  }));
  const figures = views.map(({ name, results }, at): Figure => ({
    name: at === 0 ? 'methods' : `methods direction ${at + 1}`,
    title: `The methods side by side${name ? `, along ${name}` : ''}`,
    caption:
      'The points at 1/L = 0 are the limits, with their systematic errors. Open symbols are not fitted.',
    x: INVERSE_SIZE,
    y: VELOCITY_AT_SIZE,
    series: results.flatMap((one) => [
      ...scalingSeries(scalingOf(one), one.method, one.group),
      // That limit is not the one of c(L).
      ...(one.fixedMomentum
        ? [level(label`${one.method}, $L$ → ∞ before $q$ → 0`, one.velocity, one.group)]
        : []),
    ]),
  }));
  return {
    subject: 'Velocity by all methods',
    headline: measured.flatMap(({ method, velocity, directions, content: { headline = [] } }) =>
      (directions ? headline : [{ ...headline[0], key: 'velocity', name: label`$c$`, value: velocity }]).map(
        (one) => ({
          key: `${one.key} ${method}`,
          name: label`${one.name} (${method})`,
          value: one.value,
          note: one.note ?? (method === best ? 'the most precise' : undefined),
        }),
      ),
    ),
    summary: {
      header: ['Method', 'Along', label`$c$`, label`Largest $L$`, `σ from ${best}`, 'Remark'],
      rows: views.flatMap(({ name, results }, at) =>
        methods.flatMap(({ method }) => {
          const [one, leader] = [method, best].map((wanted) =>
            results.find((each) => each.method === wanted),
          );
          if (!one) return at === 0 ? [[method, name, 'none', '', '', '! see the warnings']] : [];
          const sigmas = leader && one !== leader ? zScore(one.velocity, leader.velocity) : NaN;
          return [
            [
              method,
              name,
              one.velocity,
              Math.max(...one.sizes.map(({ size }) => size)),
              Number.isFinite(sigmas) ? sigmas.toFixed(1) : '',
              isLimit(one) ? (one.warnings?.length ? '! see the warnings' : '') : '! not extrapolated',
            ],
          ];
        }),
      ),
    },
    figures,
    parts: measured.map(({ method, content }) => ({ ...content, name: method, title: content.subject })),
  };
}
