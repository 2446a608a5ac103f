import { label, pointAt, type Figure, type Series } from '@magnon/definition';
import { raised } from '../../shared/estimators/estimates.js';
import { diagnosticsOfSizes, INVERSE_SIZE, scalingFigures } from '../../shared/figures/extrapolation.js';
import type { Shown } from './analyze.js';
import { NAMES, SERIES, type SeriesName } from './forms.js';

/** Each quantity against 1/L with its fit, the Binder ratio, and the checks of the bins. */
export function orderFigures(result: Shown): Figure[] {
  const { sizes } = result;
  const binderRatios = sizes.map((one) => pointAt(1 / one.size, one.binderRatio));
  return [
    ...SERIES.flatMap((name) => figuresOf(name, result)),
    {
      name: 'binderRatio',
      title: 'Binder ratio against size',
      caption:
        'With order it tends to 9/5 if the model is isotropic, and to 3/2 with an easy plane. In a gapped phase it tends to 3.',
      x: INVERSE_SIZE,
      y: { name: 'binderRatio', label: label`$⟨M_{x}^{4}⟩/⟨M_{x}^{2}⟩^{2}$` },
      series: [
        { kind: 'joined', label: 'QMC', points: binderRatios, group: 0 },
        colderSeries('binderRatio', result),
      ],
    },
    ...diagnosticsOfSizes('m²', sizes),
  ];
}

function figuresOf(name: SeriesName, result: Shown): Figure[] {
  const points = result.sizes.map((one) => ({ size: one.size, value: one[name] }));
  const limit =
    name === 'magnetizationSquared' ? result.magnetization && raised(result.magnetization, 2) : result[name];
  const [figure, ...others] = scalingFigures(
    name,
    `${NAMES[name].title} against size`,
    { name, label: NAMES[name].symbol },
    {
      points,
      extrapolation: limit && result.extrapolations[name],
      value: limit ?? points[points.length - 1].value,
    },
  );
  return [{ ...figure, series: [...figure.series, colderSeries(name, result)] }, ...others];
}

const colderSeries = (name: SeriesName | 'binderRatio', { sizes }: Shown): Series => ({
  kind: 'unfitted',
  label: label`at twice the $β$`,
  points: sizes.flatMap(({ size, colder }) => (colder ? pointAt(1 / size, colder[name]) : [])),
  group: 1,
});
