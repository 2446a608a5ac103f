import { gapEstimators } from '@magnon/fitting';
import type { Model } from '@magnon/lattice';
import { projectors } from '@magnon/measurements';
import { choice, single, type Options } from '../../flags/flag.js';
import { modelFlags } from '../../flags/model.js';
import { readPositive } from '../../flags/values.js';

export const projectorFlags = {
  projector: choice(projectors, '(−H′)^m or e^(−βH) (default: power, unless the method is moments)'),
  projection: single(
    '<time>',
    'the imaginary time, in 1/J, that only projects, at each end of the string (default: automatic)',
    readPositive,
  ),
};

/** The flags that `gap` and `dispersion` share. */
export const gapFlags = {
  ...modelFlags,
  method: choice(gapEstimators, 'how to get a gap from its correlation (default: fit)'),
  ...projectorFlags,
  step: single(
    '<number>',
    'the spacing of the correlations: operators for power, a time in 1/J for exponential (default: by the gap)',
    readPositive,
  ),
};

/** These flags as the options of a method, and as the parameters of its document. */
export function readGapFlags(options: Options<typeof gapFlags>, model: Model) {
  const { lattice = 'square', g, boundary, method = 'fit', projector, projection, step } = options;
  const sampling = { projector, projection, step };
  return {
    settings: { model, estimator: method, ...sampling },
    parameters: { lattice, size: model.size.join('x'), g, boundary: boundary?.join(), method, ...sampling },
  };
}
