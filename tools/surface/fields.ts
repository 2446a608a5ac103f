/**
 * The paths of a document's fields with their types, as in `sizes[].velocity.mean: number`. The names of a fit's
 * parameters follow the form that the data chose, so they count as one.
 */
export function fieldsOf(value: unknown, path = ''): string[] {
  if (value === null || value === undefined) return [];
  if (typeof value !== 'object') return [`${path}: ${typeof value}`];
  const inner = Object.entries(value).flatMap(([key, field]) => {
    if (Array.isArray(value)) return fieldsOf(field, `${path}[]`);
    const isFitted = path.endsWith('.parameters') && typeof field === 'object' && 'mean' in Object(field);
    return fieldsOf(field, `${path && `${path}.`}${isFitted ? '*' : key}`);
  });
  return [...new Set(inner)];
}
