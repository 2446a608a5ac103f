import { formatEstimate, formatNumber, type Estimate } from '@magnon/statistics';

/** A run of text in one style. */
export interface Span {
  readonly text: string;
  readonly italic?: boolean;
  readonly script?: 'sub' | 'super';
}

/** A plain string is never read as markup, so users' text can stand in one. */
export type Label = string | readonly Span[];

/**
 * Typesets a template such as label`$β_{int}$ = ${value}`. Between dollars, letters are italic and `_{}` and `^{}`
 * make scripts; a script of several letters is a word, and stays upright. What is interpolated is not parsed.
 */
export function label(parts: TemplateStringsArray, ...values: readonly (Label | number)[]): Span[] {
  return parts.flatMap((part, index) => {
    const value = values[index] ?? '';
    return [
      ...part.split('$').flatMap((text, place) => (place % 2 === 0 ? spansOf(text) : formulaSpans(text))),
      ...spansOf(typeof value === 'number' ? formatNumber(value) : value),
    ];
  });
}

const VARIABLE = /[A-Za-zα-ω]/;

function formulaSpans(formula: string): Span[] {
  return [...formula.matchAll(/([_^])\{([^}]*)\}|./gu)].map(([whole, mark, script]) => {
    const text = script ?? whole;
    const italic = text.length === 1 && VARIABLE.test(text);
    return mark ? { text, italic, script: mark === '_' ? 'sub' : 'super' } : { text, italic };
  });
}

/** A label as its pieces of text, each with one style. */
export const spansOf = (given: Label): readonly Span[] =>
  typeof given !== 'string' ? given : given === '' ? [] : [{ text: given }];

/** The label without styles, as in `β_int` or `L^2`. */
export const plainText = (given: Label): string =>
  spansOf(given)
    .map(({ text, script }) => `${script === 'sub' ? '_' : script === 'super' ? '^' : ''}${text}`)
    .join('');

/** What stands for a number that is null in the JSON. */
export const MISSING = 'missing';

/** An estimate with its errors in brackets, or with a word on what is missing from it. */
export function estimateText(value: Estimate): string {
  const { mean, error, systematic = 0 } = value;
  if (!Number.isFinite(mean)) return MISSING;
  if (!Number.isFinite(error)) return `${formatNumber(mean)} (error ${MISSING})`;
  if (Number.isFinite(systematic)) return formatEstimate(value);
  return `${formatEstimate({ mean, error })} (systematic error ${MISSING})`;
}

/** Replaces the characters that XML forbids or that HTML reports as errors. */
export const printable = (text: string): string =>
  text.replace(/[^\t\n\P{Cc}]|\p{Cs}|[\ufffe\uffff]/gu, '\ufffd');

/** A cell of a table as a label. */
export function cellLabel(cell: Label | number | Estimate = ''): Label {
  if (typeof cell !== 'number') return typeof cell === 'object' && 'mean' in cell ? estimateText(cell) : cell;
  if (!Number.isFinite(cell)) return MISSING;
  return Number.isInteger(cell) ? String(cell) : formatNumber(cell);
}
