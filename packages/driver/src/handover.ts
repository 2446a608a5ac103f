import { expectedOperators, type Run } from '@magnon/engine';

/** About what one thread takes to fetch, copy and hash a chain. */
const SECONDS = { perOperator: 5e-9, perChain: 1e-5 };

/**
 * Roughly the seconds that a snapshot of these runs takes, during which no engine samples. A GPU's chains hold
 * gigabytes, so this must be known before the first one is taken.
 */
export const handoverSeconds = (runs: readonly Run[]): number =>
  runs.reduce(
    (sum, { spec }) =>
      sum + spec.chains * (SECONDS.perChain + SECONDS.perOperator * expectedOperators(spec.task)),
    0,
  );
