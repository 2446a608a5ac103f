import { InputError } from '@magnon/lattice';
import { readNumber } from './readers.js';

const MOST_VALUES = 10_000;

/** A number as its shortest decimal, `digits` × 10^`power`. */
function decimalOf(value: number): { digits: bigint; power: number } {
  const [mantissa, exponent] = value.toExponential().split('e');
  const [whole, part = ''] = mantissa.split('.');
  return { digits: BigInt(whole + part), power: Number(exponent) - part.length };
}

/**
 * The values of `start:stop:step`, both ends included, or else the text itself. They are counted in decimals, so each
 * is the very number that it would be if it were typed. Throws an `InputError`.
 */
export function expandRange(text: string): string[] {
  if (!text.includes(':')) return [text];
  const refuse = (cause: string) =>
    new InputError(`The range ${text.trim()} ${cause}. Write start:stop:step, as in 0.1:2:0.1.`);
  const parts = text.split(':');
  if (parts.length !== 3) throw refuse('needs three numbers');
  const decimals = parts.map(readNumber).map(decimalOf);
  const least = Math.min(...decimals.map(({ power }) => power));
  const [start, stop, step] = decimals.map(({ digits, power }) => digits * 10n ** BigInt(power - least));
  const span = stop - start;
  // Julia's 0.1:0.1:2 has a span of 0, which any step would divide.
  if (span * step <= 0 || span % step !== 0n)
    throw refuse(`does not get from ${parts[0].trim()} to ${parts[1].trim()} by steps of ${parts[2].trim()}`);
  const count = span / step + 1n;
  if (count > MOST_VALUES) throw refuse(`has ${count} values, but the limit is ${MOST_VALUES}`);
  return Array.from({ length: Number(count) }, (_, at) =>
    String(Number(`${start + BigInt(at) * step}e${least}`)),
  );
}
