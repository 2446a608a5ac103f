import { EXPONENTIAL, POWER, SOURCES, THERMAL } from './generated/kernel.js';
import type { Layout } from './layout.js';
import { OTHER_STORAGE_BUFFERS, type Room } from './room.js';
import { teamConstants } from './team.js';

/** The values of the kernel's `override` constants. Those of the team driver are there if `TEAM` is. */
export type Variant = Readonly<Record<string, number>>;

export const nameOf = (variant: Variant): string => Object.values(variant).join();

/** The variant that runs chains of this layout. */
export const variantOf = (
  {
    kind,
    hasProbes,
    trace,
    alternates,
    hasExtras,
    mostArcs,
    nodeCount,
    points,
    bondBits,
    team,
    sites,
  }: Layout,
  room: Room,
): Variant => ({
  KIND: { thermal: THERMAL, power: POWER, exponential: EXPONENTIAL }[kind],
  HAS_PROBES: Number(hasProbes),
  REWIRED: Number(mostArcs > 0),
  REWIRES_MOMENTS: Number(nodeCount > 0),
  HAS_SPECTRA: Number(points > 0),
  TRACE: Number(trace),
  ALTERNATES: Number(alternates),
  HAS_EXTRAS: Number(hasExtras),
  PACKED: Number(bondBits > 0),
  ...(team > 1 && teamConstants(team, sites, room)),
});

/** Code that is not there takes no time to compile. */
const NO_SPECTRA = 'fn measureSpectra(range: Range) {}';

/** The steps, a driver, and the buffers of words. */
export const sourceOf = (variant: Variant, banks: number): string =>
  [
    SOURCES.steps,
    'TEAM' in variant ? SOURCES.team : SOURCES.solo,
    variant.HAS_SPECTRA ? SOURCES.spectra : NO_SPECTRA,
    bankSource(banks),
  ].join('\n');

/** WGSL has no arrays of buffers, so each one has a name, and a block picks its own. */
function bankSource(banks: number): string {
  const numbers = Array.from({ length: banks }, (_, bank) => bank);
  const inBank = (statement: (words: string) => string) => {
    const cases = numbers
      .slice(1)
      .map((bank) => `if block.bank == ${bank}u { ${statement(`words${bank}`)} } else `);
    return `${cases.join('')}{ ${statement('words0')} }`;
  };
  return [
    ...numbers.map(
      (bank) =>
        `@group(0) @binding(${1 + OTHER_STORAGE_BUFFERS + bank}) var<storage, read_write> words${bank}: array<u32>;`,
    ),
    `fn loadWord(place: u32) -> u32 { ${inBank((words) => `return ${words}[place];`)} }`,
    `fn storeWord(place: u32, value: u32) { ${inBank((words) => `${words}[place] = value;`)} }`,
  ].join('\n');
}
