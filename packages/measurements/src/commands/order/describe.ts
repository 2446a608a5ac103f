import { estimateText, label, type Content } from '@magnon/definition';
import { describeFailed } from '../../shared/figures/diagnostics.js';
import { describeFit } from '../../shared/figures/extrapolation.js';
import { quantityOf } from '../../shared/figures/parts.js';
import type { Shown } from './analyze.js';
import { orderFigures, SYMBOLS } from './figures.js';
import { SERIES, WORDS } from './forms.js';

const LIMITS = [
  { key: 'energy', name: label`$E_{0}/N$` },
  { key: 'magnetization', name: label`$m_{s}$` },
  { key: 'stiffness', name: SYMBOLS.stiffness },
  { key: 'susceptibility', name: SYMBOLS.susceptibility },
  { key: 'velocity', name: label`√($ρ_{s}/χ_{⊥}$)` },
] as const;

const SUBJECTS = {
  ordered: 'Ground state, ordered',
  disordered: 'Ground state, not ordered',
  undecided: 'Ground state, order undecided',
};

export function describeOrder(result: Shown): Content {
  const { phase, sizes, colder, extrapolations } = result;
  const headline = LIMITS.flatMap(({ key, name }) =>
    quantityOf(
      key,
      name,
      result[key],
      key === 'energy' && !extrapolations.energy ? 'not extrapolated' : undefined,
    ),
  );
  const header = [
    label`$L$`,
    label`$β$`,
    ...SERIES.map((name) => SYMBOLS[name]),
    'Binder ratio',
    'Failed checks',
  ];
  const rowOf = (size: number, one: NonNullable<Shown['sizes'][number]['colder']>) => [
    size,
    one.beta,
    ...SERIES.map((name) => one[name]),
    one.binderRatio,
    describeFailed(one.failed),
  ];
  const check = {
    header: ['Limit', 'Value', 'At twice the β'],
    rows: LIMITS.flatMap(({ key, name }) =>
      result[key] ? [[name, result[key], colder?.[key] ?? 'too few sizes']] : [],
    ),
  };
  const colderRows = sizes.flatMap((one) => (one.colder ? [rowOf(one.size, one.colder)] : []));
  return {
    subject: SUBJECTS[phase],
    headline,
    details: [
      { header, rows: sizes.map((one) => rowOf(one.size, one)) },
      check,
      ...(colderRows.length > 0 ? [{ header, rows: colderRows, aside: true }] : []),
    ],
    notes: [
      ...(phase === 'ordered' ? [orderNote(result)] : []),
      ...SERIES.flatMap((name) =>
        extrapolations[name] ? `For ${WORDS[name]}: ${describeFit(extrapolations[name])}` : [],
      ),
    ],
    figures: orderFigures(result),
  };
}

const orderNote = ({ components, decay }: Shown): string =>
  (decay
    ? `Over the larger sizes m² falls only as L^−p with p = ${estimateText(decay)}, which shows order. `
    : '') +
  'Values are per site, and ρ_s is along x. ' +
  (components === 3
    ? 'The model is isotropic, so m² is 3 times its x part, and ρ_s and χ⊥ have a factor 3/2.'
    : 'The model has an easy plane, so m² is twice its x part.');
