import type { Estimate } from './estimate.js';

/** Numbers whose leading power of ten lies outside this range are written with an exponent. */
const PLAIN_POWERS = { lowest: -4, highest: 5 };
const EXACT_DIGITS = 10;
const MOST_DECIMALS = 100;

/**
 * Writes an estimate with its error in the last digits: `1.6585(4)`, `1.6585(12)`, `123.4(1.2)`, `2.31(5)e-7`.
 * The error has one digit, or two if the first is 1. A systematic error follows in a second bracket.
 * An exact value has no bracket.
 */
export function formatEstimate({ mean, error, systematic }: Estimate): string {
  const errors = systematic === undefined ? [error] : [error, systematic];
  if (![mean, ...errors].every(Number.isFinite))
    return [formatExact(mean), ...errors.map(formatExact)].join(' ± ');
  const leadingError = errors.find((value) => value > 0);
  if (leadingError === undefined) return formatExact(mean);

  const place = lastPlace(leadingError);
  const power = leadingPower(Math.max(...[mean, ...errors].map((value) => Math.abs(roundTo(value, place)))));
  const exponent = power < PLAIN_POWERS.lowest || power > PLAIN_POWERS.highest ? power : 0;
  const decimals = Math.min(Math.max(exponent - place, 0), MOST_DECIMALS);
  const digits = (value: number) => (roundTo(value, place) / 10 ** exponent).toFixed(decimals);
  const brackets = errors.map((value) => `(${digits(value).replace(/^0\.0*(?=\d)/, '')})`);
  return digits(mean) + brackets.join('') + (exponent === 0 ? '' : `e${exponent}`);
}

/** A number to so many digits, without the noise of rounding. */
export const formatNumber = (value: number, digits = 6): string => String(Number(value.toPrecision(digits)));

const formatExact = (value: number): string => formatNumber(value, EXACT_DIGITS);

/** The power of ten of the last digit to show. */
function lastPlace(error: number): number {
  const [mantissa, power] = error.toExponential(1).split('e').map(Number);
  return mantissa < 2 ? power - 1 : power;
}

function leadingPower(value: number): number {
  return Number(value.toExponential(14).split('e')[1]);
}

function roundTo(value: number, place: number): number {
  return Math.sign(value) * Math.round(Math.abs(value) / 10 ** place) * 10 ** place;
}
