import { readFields } from '@magnon/readers';
import type { Findings, Method } from './method.js';

/**
 * Stored notes, as the method's `analyze` takes them. Throws a `DocumentError` that names the field if they do not fit
 * the method's schema. `path` is where they stand in their file.
 */
export function readNotes<Notes>(
  { notesSchema }: Method<Findings, Notes>,
  notes: unknown,
  path = 'notes',
): Notes {
  if (!notesSchema) return notes as Notes;
  return readFields(notesSchema, { value: notes, path: Array.isArray(notes) ? path : `${path}.` });
}
