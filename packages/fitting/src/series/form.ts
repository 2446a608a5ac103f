import { InputError } from '@magnon/lattice';

/** How a quantity approaches its limit c: by powers of 1/L, or as c + b/L^a with a free exponent. */
export type SizeForm = PowerForm | 'free';

export interface PowerForm {
  /** The powers of 1/L that every fit has, in rising order. */
  readonly powers: readonly number[];
  /** Whether the limit is averaged over fits with further powers and fewer sizes. If not, those only set its error. */
  readonly open?: boolean;
}

const HIGHEST_POWER = 12;

/** Reads `3,4` (just these powers), `3+` (3, with or without 4, 5, …), `2,4+`, `constant` or `free`. */
export function parseSizeForm(text: string): SizeForm {
  const name = text.trim().toLowerCase();
  if (name === 'free') return name;
  if (name === 'constant') return { powers: [] };
  const open = name.endsWith('+');
  const powers = (open ? name.slice(0, -1) : name).split(',').map(Number);
  if (powers.every((power, index) => power > (powers[index - 1] ?? 0) && power <= HIGHEST_POWER)) {
    return { powers, open };
  }
  throw new InputError(
    `"${text}" is not a form. Give rising powers of 1/L, above 0 and up to ${HIGHEST_POWER}, as in 3,4; ` +
      'end them with + to allow further terms; or write constant or free.',
  );
}

/** The text that `parseSizeForm` reads. */
export function formatSizeForm(form: SizeForm): string {
  if (form === 'free') return form;
  return form.powers.length === 0 ? 'constant' : `${form.powers.join()}${form.open ? '+' : ''}`;
}

/** The powers with one more, which continues their last step, or else a step of 1. */
export function withNextPower(powers: readonly number[]): number[] {
  const last = powers.at(-1) ?? 0;
  return [...powers, last + (powers.length > 1 ? last - powers[powers.length - 2] : 1)];
}
