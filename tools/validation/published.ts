// Whole commands against exact solutions and published values.
import type { Findings } from '@magnon/driver';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { formatEstimate, type Estimate } from '@magnon/statistics';
import { exactly } from '../calibration/known.js';
import { against, AGAINST, type Known, type Section } from './section.js';

type Estimates = Partial<Record<string, Estimate>>;

const PAPER = 'arXiv:1505.02535';
export const SQUARE: Known = [{ mean: 1.65847, error: 4e-5 }, PAPER];

/** The velocity of the XXZ chain is (π/2) sin γ/γ, with Δ = cos γ. */
function xxzChain(delta: number): Known {
  const gamma = Math.acos(delta);
  return [exactly((Math.PI / 2) * (gamma === 0 ? 1 : Math.sin(gamma) / gamma)), 'Exact'];
}

const VELOCITIES: readonly (readonly [label: string, flags: string, sweeps: number, known: Known])[] = [
  ...[1, 0.5, 0, -0.5].map(
    (delta) =>
      [
        `Chain, Δ = ${delta}, by winding`,
        `--lattice chain --delta ${delta} --sizes 8,10,12,16,24`,
        250_000,
        xxzChain(delta),
      ] as const,
  ),
  ['Square, by winding', '--lattice square --sizes 6,8,12,16,24,32', 10_000, SQUARE],
  ['Square, hydrodynamic', '--method hydrodynamic --lattice square --sizes 8,12,16,24,32', 1000, SQUARE],
  [
    'Critical bilayer, by winding',
    '--lattice bilayer --g 2.522 --sizes 6,8,12,16,24,32',
    5000,
    [{ mean: 1.9001, error: 2e-4 }, PAPER],
  ],
];

export const velocities: Section = {
  name: 'velocities',
  title: 'Velocities',
  minutes: 8,
  method: `Each row is one short run of \`magnon velocity\`, extrapolated by its default form, and must lie within 4σ with an error of at most 1%.
The exact velocity of the XXZ chain is (π/2) sin γ/γ, with Δ = cos γ. The paper's values are those from winding numbers.`,
  header: AGAINST,
  async *measure({ magnon, scaled }) {
    for (const [label, flags, sweeps, known] of VELOCITIES) {
      const { velocity } = await magnon<Estimates>(`velocity ${flags} --chains 4 --sweeps ${scaled(sweeps)}`);
      yield against(label, velocity, known, 0.01);
    }
  },
};

export const squarePrecise: Section = {
  name: 'square-precise',
  title: 'The square lattice to four decimals',
  minutes: 120,
  idle: true,
  method: `The job [\`square-precise.toml\`](../examples/jobs/square-precise.toml) measures the winding velocity from L = 6 to 64, with its sizes, form
and seed fixed in advance. It must lie within 4σ of the paper's value, with an error of at most 0.01%.
The two published values contradict each other, so the second
has no limit. The job uses the paper's method, and its form \`3+\` assumes that c(L) has no correction slower than 1/L³, so it cannot
rule out a fault that the two share.`,
  header: AGAINST,
  async *measure({ magnon, scaled, scratch }) {
    const job = join(scratch, 'square-precise.toml');
    const text = readFileSync('examples/jobs/square-precise.toml', 'utf8');
    writeFileSync(job, text.replace('"2h"', `"${scaled(7200)}s"`));
    const [{ velocity }] = (await magnon<{ tasks: Estimates[] }>(`run ${job}`)).tasks;
    yield against('c', velocity, SQUARE, 1e-4);
    const later: Known = [{ mean: 1.6588, error: 6e-5 }, 'arXiv:2601.20189, as a third party quotes it'];
    yield { cells: against('c', velocity, later, Infinity).cells };
  },
};

const CRITICAL_FORMS = [
  ['E0', 'groundEnergy', { mean: -2.25304, error: 1e-6 }],
  ['a', 'susceptibilitySlope', { mean: 0.0922, error: 5e-5 }],
  ['b', 'energyCoefficient', { mean: 0.2462, error: 6e-4 }],
  ['Wilson ratio', 'wilsonRatio', { mean: 0.1248, error: 3e-4 }],
] as const;

export const thermodynamics: Section = {
  name: 'thermo',
  title: 'Thermodynamics of the critical bilayer',
  minutes: 15,
  idle: true,
  method: `[\`thermo\`](methods/thermo.md) runs with its defaults, and each value must lie within 4σ of the paper's, with an error of at most 15%.
The paper fits E = E0 + bT³ with no further term. Most of our error of b is the doubt about those terms.`,
  header: AGAINST,
  async *measure({ magnon, scaled }) {
    const result = await magnon<Estimates>(`thermo --time ${scaled(900)}s`);
    for (const [label, field, known] of CRITICAL_FORMS)
      yield against(label, result[field], [known, PAPER], 0.15);
  },
};

const O3_EXPONENT: Known = [{ mean: 0.711, error: 1e-3 }, 'Campostrini et al., 2002'];

/** Each command with its seconds, and the label, field and known value of each of its rows. */
const PHASES: readonly (readonly [string, number, ...(readonly [string, string, ...Known])[]])[] = [
  [
    'order --lattice square',
    600,
    ['Square, E/N', 'energy', { mean: -0.669441857, error: 7e-9 }, 'arXiv:2601.20189'],
    ['Square, m_s', 'magnetization', { mean: 0.30743, error: 1e-5 }, 'Phys. Rev. B 82, 024407'],
    ['Square, ρ_s', 'stiffness', { mean: 0.180752, error: 6e-6 }, 'arXiv:2601.20189'],
    ['Square, χ⊥', 'susceptibility', { mean: 0.06569, error: 5e-6 }, 'arXiv:2601.20189'],
  ],
  [
    'order --lattice honeycomb',
    600,
    ['Honeycomb, m_s', 'magnetization', { mean: 0.2688, error: 3e-4 }, 'Jiang et al., 2008'],
  ],
  [
    'critical --lattice bilayer --between 1.5,4',
    900,
    ['Bilayer, g_c', 'critical', { mean: 2.5221, error: 5e-5 }, PAPER],
    ['Bilayer, ν', 'exponent', ...O3_EXPONENT],
  ],
  [
    'critical --lattice dimer --between 1,3',
    900,
    ['Dimer, g_c', 'critical', { mean: 1.90948, error: 4e-5 }, 'arXiv:1101.3281'],
    ['Dimer, ν', 'exponent', ...O3_EXPONENT],
  ],
  [
    'critical --lattice cubic --vary beta --between 0.5,2',
    900,
    ['Cubic, T_N', 'temperature', { mean: 0.946, error: 1e-3 }, 'Phys. Rev. Lett. 80, 5196'],
    ['Cubic, ν', 'exponent', ...O3_EXPONENT],
  ],
];

export const phases: Section = {
  name: 'phases',
  title: 'Order and critical points',
  minutes: 65,
  idle: true,
  method: `[\`order\`](methods/order.md) and [\`critical\`](methods/critical.md) run with their default seed and sizes, and each value must lie within 4σ of the
published one, with an error of at most 10%. All three transitions are in the O(3) class in three dimensions. The values from arXiv:2601.20189 are as a third party
quotes them.`,
  header: AGAINST,
  async *measure({ magnon, scaled }) {
    for (const [command, seconds, ...rows] of PHASES) {
      const result = await magnon<Estimates & Findings>(`${command} --time ${scaled(seconds)}s`);
      // They say why a value is missing, and the run would take long to repeat.
      for (const warning of result.warnings) console.warn(`${command}: ${warning}`);
      for (const [label, field, ...known] of rows) yield against(label, result[field], known, 0.1);
    }
  },
};

interface PaperRow {
  readonly name: string;
  readonly paper: Estimate;
  readonly value?: Estimate;
  readonly z?: number;
  readonly verdict: string;
}

export const paper: Section = {
  name: 'paper',
  title: 'Every result of the paper',
  minutes: 2,
  idle: true,
  method: `This is a first look by [\`magnon reproduce\`](reproduce.md), whose page explains the rows. A row is a miss if it \`disagrees\`, by over 3σ.
One that is \`unresolved\` needs a longer budget, and counts neither way.`,
  header: ['Row', 'Found', 'Paper', 'z', 'Verdict'],
  async *measure({ magnon, scaled, scratch }) {
    const line = `reproduce --time ${scaled(120)}s --data ${join(scratch, 'reproduce.data')}`;
    for (const { name, paper, value, z, verdict } of (await magnon<{ rows: PaperRow[] }>(line)).rows) {
      yield {
        cells: [
          `\`${name}\``,
          value ? formatEstimate(value) : '',
          formatEstimate(paper),
          z?.toFixed(1) ?? '',
          verdict,
        ],
        passed: verdict === 'unresolved' ? undefined : verdict === 'agrees',
      };
    }
  },
};
