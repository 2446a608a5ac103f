import { InputError } from '@magnon/lattice';

export function readNumber(text: string): number {
  const value = /^[+-]?(\d+\.?\d*|\.\d+)([ed][+-]?\d+)?$/i.test(text) ? Number(text.replace(/d/i, 'e')) : NaN;
  if (!Number.isFinite(value)) throw new InputError(`"${text}" is not a finite number.`);
  return value;
}

export function readPositive(text: string): number {
  const value = readNumber(text);
  if (value <= 0) throw new InputError(`${text} is not positive.`);
  return value;
}

/** A reader of whole numbers in a range. It takes `1e6` too. */
export const readInteger =
  (least: number, most = Number.MAX_SAFE_INTEGER) =>
  (text: string): number => {
    const value = readNumber(text);
    if (Number.isInteger(value) && value >= least && value <= most) return value;
    const range =
      most === Number.MAX_SAFE_INTEGER && value <= most ? `of at least ${least}` : `from ${least} to ${most}`;
    throw new InputError(`${text} is not a whole number ${range}.`);
  };

/** `16` or `4x2`. */
export const readSize = (text: string): number[] =>
  text.split(/[x×]/i).map((part) => readInteger(1)(part.trim()));

const SECONDS = { s: 1, m: 60, h: 3600, d: 86400 } as const;

/** Seconds, from `60s`, `10m`, `1h30m`, or Slurm's `MM:SS`, `HH:MM:SS` and `D-HH[:MM[:SS]]`. */
export function readDuration(text: string): number {
  const seconds = withUnits(text.toLowerCase()) ?? inSlurmForm(text);
  if (seconds === undefined) {
    throw new InputError(
      `"${text}" is not a duration. Give a unit, as in 60s, 10m or 2h, or write D-HH:MM:SS.`,
    );
  }
  if (!(seconds > 0 && seconds < Infinity))
    throw new InputError(`The duration ${text} is not positive and finite.`);
  return seconds;
}

function withUnits(text: string): number | undefined {
  const parts = [...text.matchAll(/(\d+(?:\.\d+)?) ?(s|m|h|d)(?:ec|in)? ?/gy)];
  if (parts.length === 0 || parts.map(([part]) => part).join('') !== text) return undefined;
  return parts.reduce(
    (sum, [, count, unit]) => sum + Number(count) * SECONDS[unit as keyof typeof SECONDS],
    0,
  );
}

function inSlurmForm(text: string): number | undefined {
  const { s, m, h, d } = SECONDS;
  const units = /^\d+-\d+(:\d+){0,2}$/.test(text)
    ? [d, h, m, s]
    : /^\d+:\d+:\d+$/.test(text)
      ? [h, m, s]
      : /^\d+:\d+$/.test(text)
        ? [m, s]
        : undefined;
  return units && text.split(/[-:]/).reduce((sum, count, index) => sum + Number(count) * units[index], 0);
}
