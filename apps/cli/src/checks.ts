const LABELS = {
  'few-bins': 'too few bins',
  'short-bins': 'bins too short',
  drift: 'drifts',
  rare: 'too rare',
  crossing: 'crossing not resolved',
};

/** The mark that stands beside a number whose error bar failed these checks. */
export const describeFailed = (failed: readonly (keyof typeof LABELS)[]): string =>
  failed.length > 0 ? `! ${failed.map((kind) => LABELS[kind]).join(', ')}` : '';
