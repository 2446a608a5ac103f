/**
 * The paths of a document's fields with their types, as in `sizes[].velocity.mean: number`. Which parameters a fit has may
 * follow the form that the data chose, so each is listed both by its name and as `*`.
 */
export function fieldsOf(value: unknown, path = ''): string[] {
  if (value === null || value === undefined) return [];
  if (typeof value !== 'object') return [`${path}: ${typeof value}`];
  const inner = Object.entries(value).flatMap(([key, field]) => {
    if (Array.isArray(value)) return fieldsOf(field, `${path}[]`);
    const isFitted = path.endsWith('.parameters') && typeof field === 'object' && 'mean' in Object(field);
    return (isFitted ? [key, '*'] : [key]).flatMap((name) => fieldsOf(field, `${path && `${path}.`}${name}`));
  });
  return [...new Set(inner)];
}
