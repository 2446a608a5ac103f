import { InputError } from '@magnon/lattice';
import type { Environment } from './assignment.js';

/** The kernels count on workgroup memory that starts as zero. */
const FORBIDDEN = 'disable_workgroup_init';
/** Dawn would otherwise round the device's clock to 65 µs, as a browser must. */
const ALWAYS_OFF = ['timestamp_quantization'];

/** The toggles in `MAGNON_DAWN_TOGGLES`. One with a minus before it is turned off. */
export function togglesIn({ MAGNON_DAWN_TOGGLES: text = '' }: Environment): string[] {
  const toggles = text.split(/[\s,]+/).filter(Boolean);
  const bad = toggles.find((toggle) => !/^-?\w+$/.test(toggle));
  if (bad) throw new InputError(`MAGNON_DAWN_TOGGLES takes names between commas, but has "${bad}".`);
  if (toggles.includes(FORBIDDEN))
    throw new InputError(`MAGNON_DAWN_TOGGLES may not have ${FORBIDDEN}: teams would give wrong numbers.`);
  return toggles;
}

/** Those toggles as options of Dawn's `create`. */
export function toggleOptions(env: Environment): string[] {
  const toggles = togglesIn(env);
  const on = toggles.filter((toggle) => !toggle.startsWith('-'));
  const off = toggles.filter((toggle) => toggle.startsWith('-')).map((toggle) => toggle.slice(1));
  return [
    ...(on.length > 0 ? [`enable-dawn-features=${on.join()}`] : []),
    `disable-dawn-features=${[...ALWAYS_OFF, ...off].join()}`,
  ];
}
