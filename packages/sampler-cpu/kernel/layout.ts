// The host sets these before a job; `src/layout.ts` says what each region holds. A store could change a global, as
// far as the compiler knows, so hot loops first copy the ones they use.
/* eslint-disable prefer-const */

export let isPower: bool = false;
export let isProjector: bool = false;
export let hasTrial: bool = false;
export let alternates: bool = true;
export let prefetches: bool = false;
export let sites: u32 = 0;
export let capacity: u32 = 0;
export let classCount: u32 = 0;
export let spinCount: u32 = 0;
export let aliasCount: u32 = 0;
export let pairCount: u32 = 0;
export let acceptanceCount: u32 = 0;
export let probeCount: u32 = 0;
export let momentumCount: u32 = 0;
export let step: u32 = 0;
export let margin: u32 = 0;
export let windowSteps: u32 = 0;
export let lags: u32 = 0;
export let levelCount: u32 = 0;
export let span: u32 = 0;

export let bonds: usize = 0;
export let classes: usize = 0;
export let aliases: usize = 0;
export let firstHalves: usize = 0;
export let sublattice: usize = 0;
export let candidateCounts: usize = 0;
export let trialKeys: usize = 0;
export let logAmplitudes: usize = 0;
export let pairs: usize = 0;
export let acceptance: usize = 0;
export let amplitudes: usize = 0;
export let probeScales: usize = 0;
export let probeMomenta: usize = 0;
export let dartCounts: usize = 0;
export let idleCounts: usize = 0;
export let roundCounts: usize = 0;

export let random: usize = 0;
export let measurementRandom: usize = 0;
export let partners: usize = 0;

export let oneString: usize = 0;
export let otherString: usize = 0;
export let strandOfEnd: usize = 0;
export let coins: usize = 0;
export let integrals: usize = 0;
export let loopSums: usize = 0;
export let depths: usize = 0;
export let strandOfSite: usize = 0;
export let trackOfLoop: usize = 0;
export let tracks: usize = 0;
export let places: usize = 0;
export let shares: usize = 0;
export let partialOverlaps: usize = 0;
export let overlaps: usize = 0;
export let markBits: usize = 0;
export let idleBits: usize = 0;
export let idleBonds: usize = 0;
export let cuts: usize = 0;
export let temporals: usize = 0;
export let levelGraph: usize = 0;
export let prunedGraph: usize = 0;
export let workGraph: usize = 0;
export let levelWaves: usize = 0;
export let prunedWaves: usize = 0;
export let workWaves: usize = 0;
export let keptPlaces: usize = 0;
export let frozenPlaces: usize = 0;
export let placeNames: usize = 0;
export let closedArcs: usize = 0;
export let arcColours: usize = 0;
export let keyedBits: usize = 0;
