import {
  estimateText,
  formatNumber,
  label,
  totalError,
  type About,
  type Content,
  type Label,
  type Quantity,
  type Table,
} from '@magnon/definition';
import type { Estimate } from '@magnon/statistics';
import { scaled } from '../../shared/estimators/estimates.js';
import { diagnosticsOfRuns } from '../../shared/figures/diagnostics.js';
import { quantityOf } from '../../shared/figures/parts.js';
import { FAILED_CHECKS, tabulate } from '../../shared/figures/table.js';
import { describeWinding } from '../velocity/winding/describe.js';
import type { Thermo } from './analyze.js';
import { couplingFigures } from './coupling-figures.js';
import {
  energyFigures,
  heatFigures,
  interceptLabel,
  sizeCheckFigure,
  susceptibilityFigures,
} from './figures.js';
import { groundEnergyOf } from './ground.js';
import type { Predictions } from './predictions.js';
import { describeFit, temperatureLabel } from './temperature-figures.js';

export function describeThermo(result: Thermo, { source }: About): Content {
  const { temperatures, winding } = result;
  const quantities = quantitiesOf(result);
  const headline = quantities.map((one) =>
    one.key === 'susceptibilityIntercept' && !result.critical ? coldestOf(result) : one,
  );
  const table = tableOf(result);
  const velocity =
    winding !== undefined && describeWinding({ value: winding, path: `${source.path}winding.` });
  return {
    subject: 'Thermodynamics per unit cell',
    ...(headline.length > 0
      ? { headline, quantities, details: [table, ...heatTable(result), ...interceptTable(result)] }
      : { summary: table, details: heatTable(result), points: pointsOf(result) }),
    notes: notesOn(result),
    figures: [
      ...susceptibilityFigures(result),
      ...energyFigures(result),
      ...heatFigures(result),
      ...couplingFigures(result),
      sizeCheckFigure(temperatures),
      ...diagnosticsOfRuns(
        'the susceptibility',
        temperatures.map(({ temperature, diagnostics }) => ({
          label: temperatureLabel(temperature),
          diagnostics,
        })),
      ),
    ],
    parts: velocity
      ? [{ ...velocity, name: 'winding', aside: true, title: 'The velocity for the 1/N predictions' }]
      : [],
  };
}

/** Away from a critical point the intercept of a polynomial is no χ(0). In a gapped phase it may well be negative. */
const coldestOf = ({ temperatures: [{ temperature, susceptibility }] }: Thermo): Quantity => ({
  key: 'susceptibility',
  name: label`$χ$(${temperatureLabel(temperature)})`,
  value: susceptibility,
  note: 'not critical; at the lowest temperature measured',
});

/** The coefficients of the critical forms mean nothing away from a critical point. */
function quantitiesOf(result: Thermo): Quantity[] {
  const coefficient = (key: keyof Predictions, name: Label, meaning: string) => {
    const [value, predicted] = [result[key], result.predictions?.[key]];
    if (!value || !result.critical) return [];
    return quantityOf(key, name, value, predicted ? `${meaning}; ${compare(value, predicted)}` : meaning);
  };
  return [
    ...quantityOf('criticalCoupling', label`$g_{c}$`, result.criticalCoupling),
    ...quantityOf('groundEnergy', label`$E_{0}$`, result.groundEnergy),
    ...quantityOf('susceptibilityIntercept', interceptLabel(result), result.susceptibilityIntercept),
    ...coefficient('susceptibilitySlope', label`$a$`, 'in χ = aT + …'),
    ...coefficient('energyCoefficient', label`$b$`, 'in E = E0 + bT³'),
    ...coefficient('wilsonRatio', 'Wilson ratio', 'a/(3b)'),
  ];
}

/** The scan of each coupling. One alone has no g to tell it apart. */
const scansOf = ({ couplings, temperatures, meanSpecificHeats }: Thermo) =>
  couplings ?? [{ g: undefined, temperatures, meanSpecificHeats }];

/** Where nothing is fitted, a scan shows χ(T), E(T) and C(T) themselves. */
const pointsOf = (result: Thermo): Content['points'] =>
  scansOf(result).flatMap(({ g, temperatures }) =>
    temperatures.map(({ temperature, susceptibility, energy, specificHeat, magnetization }) => ({
      at: { ...(g !== undefined && { g }), temperature },
      quantities: [
        { key: 'susceptibility', name: label`$χ$ per cell`, value: susceptibility },
        { key: 'energy', name: label`$E$ per cell`, value: energy },
        ...quantityOf('specificHeat', label`$C$ per cell`, specificHeat),
        ...quantityOf('magnetization', label`$M_{z}$ per cell`, magnetization),
      ],
    })),
  );

function tableOf(result: Thermo): Table {
  const rows = scansOf(result).flatMap(({ g, temperatures }) => temperatures.map((one) => ({ ...one, g })));
  return tabulate(rows, [
    [label`$g$`, ({ g }) => g],
    [label`$T$`, ({ temperature }) => temperature],
    ['Size', ({ size }) => size.join('x')],
    [label`$χ$ per cell`, ({ susceptibility }) => susceptibility],
    [label`$χ/T$ per cell`, ({ susceptibility, temperature }) => scaled(susceptibility, 1 / temperature)],
    [label`$E$ per cell`, ({ energy }) => energy],
    [label`$C$ per cell`, ({ specificHeat }) => specificHeat],
    [label`$M_{z}$ per cell`, ({ magnetization }) => magnetization],
    FAILED_CHECKS,
  ]);
}

function heatTable(result: Thermo): Table[] {
  const rows = scansOf(result).flatMap(({ g, temperatures, meanSpecificHeats = [] }) =>
    meanSpecificHeats.map(({ specificHeat }, at) => [
      g,
      temperatures[at].temperature,
      temperatures[at + 1].temperature,
      specificHeat,
    ]),
  );
  const header = [
    label`$g$`,
    label`From $T$`,
    label`To $T$`,
    label`Mean $C$ per cell, from the slope of $E$`,
  ];
  return rows.length > 0 ? [{ header, rows }] : [];
}

/** The 1/N prediction, and by how much it is higher than the measured value. */
function compare(value: Estimate, predicted: Estimate): string {
  const quotient = predicted.mean / value.mean;
  const relative = Math.hypot(...[value, predicted].map((each) => totalError(each) / each.mean));
  const percent = estimateText({ mean: 100 * (quotient - 1), error: 100 * Math.abs(quotient) * relative });
  return `1/N gives ${predicted.error > 0 ? estimateText(predicted) : formatNumber(predicted.mean, 4)}, higher by ${percent}%`;
}

const interceptTable = ({ couplingFit }: Thermo): Table[] =>
  couplingFit
    ? [
        {
          header: [label`$g$`, label`Intercept of $χ$ per cell`],
          rows: couplingFit.points.map(({ g, value }) => [g, value]),
        },
      ]
    : [];

function notesOn(result: Thermo): string[] {
  const { g, fits, groundRun, critical, velocity, winding, couplingFit, criticalCoupling } = result;
  const fitted = fits ? Object.entries({ χ: fits.intercept, 'χ/T': fits.slope, E: fits.energy }) : [];
  return [
    `The values are per unit cell${g === undefined || !fits ? '' : `, and the fits at g = ${g}`}. A second bracket is the systematic error.`,
    ...fitted.map(([name, fit]) => `${name}: ${describeFit(fit)}`),
    ...(groundRun
      ? [
          `${critical ? 'Its point at T = 0 is' : 'E0 is not from that fit, but is'} the energy of the ground run, on ${groundRun.size.join('x')} cells at T = ${formatNumber(groundRun.temperature, 3)}: ${estimateText(groundEnergyOf(groundRun))}.`,
        ]
      : []),
    ...(critical && velocity
      ? [
          `1/N uses c = ${estimateText(velocity)}, ${winding ? 'the geometric mean over all directions by the winding method' : 'as given'}.`,
        ]
      : []),
    ...(couplingFit && !criticalCoupling ? ['g_c is not resolved.'] : []),
  ];
}
