import { plainName } from '../text/names.js';
import { isNumeric } from '../text/number.js';
import { cut, remarkIn } from './cells.js';
import type { Row, TextTable } from './table.js';

/** The names that give a column each role, as `plainName` spells them. The first that matches counts. */
export type Vocabulary<Role extends string> = Readonly<Record<Role, RegExp>>;

/** A line whose cells name the columns. */
export interface Header<Role> extends Row {
  readonly roles: readonly Role[];
  readonly isComment: boolean;
}

/** A unit may follow a name, as in `J (meV)`. */
export const withoutUnit = (name: string): string => name.replace(/\s*[([].*[)\]]$/, '');

export function roleOf<Role extends string>(name: string, vocabulary: Vocabulary<Role>): Role | 'unknown' {
  const word = plainName(withoutUnit(name));
  return (Object.keys(vocabulary) as Role[]).find((role) => vocabulary[role].test(word)) ?? 'unknown';
}

/** The nearest line of words above the line `below`, or the nearest such comment, for whose names `rolesOf` gives roles. */
export function findHeader<Role>(
  table: TextTable,
  below: number,
  rolesOf: (names: readonly string[], isComment: boolean) => readonly Role[] | undefined,
): Header<Role> | undefined {
  for (let line = below - 1; line > 0; line--) {
    // A comment may introduce its list, as in `# Columns: i, j`.
    const remark = remarkIn(table.lines[line - 1])?.replace(/^[^:]*:/, '');
    const text = remark?.replace(/^ +/, '') ?? table.lines[line - 1];
    // One that is typed by hand may mix its separators.
    for (const { cells, separator } of [cut(text), cut(text.replace(/[,;|\t]/g, ' '))]) {
      const names = cells.filter((name) => separator !== ' ' || !/^[([][^\d,]*[)\]]$/.test(name));
      const roles = names.length > 1 && !names.some(isNumeric) && rolesOf(names, remark !== undefined);
      if (roles) return { line, cells: names, separator, roles, isComment: remark !== undefined };
    }
  }
  return undefined;
}
