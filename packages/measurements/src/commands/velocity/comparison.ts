import { label, level, texts, type Content, type Figure } from '@magnon/definition';
import { readFields, type Source } from '@magnon/readers';
import { zScore } from '@magnon/statistics';
import * as z from 'zod/mini';
import { INVERSE_SIZE, scalingSeries } from '../../shared/figures/extrapolation.js';
import { comparison, isLimit } from './all.js';
import { scalingOf, VELOCITY_AT_SIZE } from './describe.js';
import { velocityResult } from './method.js';

const measurement = z.extend(velocityResult, {
  fixedMomentum: z.optional(z.unknown()),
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
  const leader = measured.find(({ method }) => method === best);
  const figure: Figure = {
    name: 'methods',
    title: 'The methods side by side',
    caption:
      'The points at 1/L = 0 are the limits, with their systematic errors. Open symbols are not fitted.',
    x: INVERSE_SIZE,
    y: VELOCITY_AT_SIZE,
    series: measured.flatMap((one, group) => [
      ...scalingSeries(scalingOf(one), one.method, group),
      // That limit is not the one of c(L).
      ...(one.fixedMomentum
        ? [level(label`${one.method}, $L$ → ∞ before $q$ → 0`, one.velocity, group)]
        : []),
    ]),
  };
  return {
    subject: 'Velocity by all methods',
    headline: measured.map(({ method, velocity, content }) => ({
      key: `velocity ${method}`,
      name: label`$c$ (${method})`,
      value: velocity,
      note: content.headline?.[0].note ?? (method === best ? 'the most precise' : undefined),
    })),
    summary: {
      header: ['Method', label`$c$`, label`Largest $L$`, `σ from ${best}`, 'Remark'],
      rows: methods.map(({ method }) => {
        const one = measured.find((each) => each.method === method);
        if (!one) return [method, 'none', '', '', '! see the warnings'];
        const sigmas = leader && one !== leader ? zScore(one.velocity, leader.velocity) : NaN;
        return [
          method,
          one.velocity,
          Math.max(...one.sizes.map(({ size }) => size)),
          Number.isFinite(sigmas) ? sigmas.toFixed(1) : '',
          isLimit(one) ? (one.warnings?.length ? '! see the warnings' : '') : '! not extrapolated',
        ];
      }),
    },
    figures: [figure],
    parts: measured.map(({ method, content }) => ({ ...content, name: method, title: content.subject })),
  };
}
