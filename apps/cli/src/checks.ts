const LABELS = {
  'few-bins': 'too few bins',
  'short-bins': 'bins too short',
  drift: 'drifts',
  rare: 'too rare',
  projection: 'projection too short',
  crossing: 'crossing not resolved',
  size: 'finite size',
};

/** The mark that stands beside a number whose error bar failed these checks. */
export const describeFailed = (failed: readonly (keyof typeof LABELS)[]): string =>
  failed.length > 0 ? `! ${failed.map((kind) => LABELS[kind]).join(', ')}` : '';
