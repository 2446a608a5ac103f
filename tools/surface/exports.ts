import { readdirSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import ts from 'typescript';

/** What a source file exports: a value by its name, and a type as `type Name`. */
function namesIn(path: string): string[] {
  const { statements } = ts.createSourceFile(path, readFileSync(path, 'utf8'), ts.ScriptTarget.Latest);
  return statements.flatMap((statement) => {
    if (ts.isExportDeclaration(statement)) {
      const { exportClause: clause, moduleSpecifier: from, isTypeOnly } = statement;
      if (!clause) return namesIn(join(dirname(path), (from as ts.StringLiteral).text.replace(/js$/, 'ts')));
      if (ts.isNamespaceExport(clause)) return clause.name.text;
      return clause.elements.map(
        (each) => `${isTypeOnly || each.isTypeOnly ? 'type ' : ''}${each.name.text}`,
      );
    }
    const modifiers = ts.canHaveModifiers(statement) ? ts.getModifiers(statement) : [];
    if (!modifiers?.some(({ kind }) => kind === ts.SyntaxKind.ExportKeyword)) return [];
    if (ts.isVariableStatement(statement))
      return statement.declarationList.declarations.map(({ name }) => (name as ts.Identifier).text);
    const isType = ts.isInterfaceDeclaration(statement) || ts.isTypeAliasDeclaration(statement);
    return `${isType ? 'type ' : ''}${(statement as ts.DeclarationStatement).name?.text}`;
  });
}

interface Manifest {
  readonly name: string;
  readonly exports?: Record<string, string | { '@magnon/source': string; types: string }>;
}

/** The entries of every package and app in a checkout, each with its source and its declarations. */
export const entriesOf = (root: string) =>
  ['packages', 'apps']
    .flatMap((group) => readdirSync(join(root, group)).map((name) => join(root, group, name)))
    .flatMap((folder) => {
      const { name, exports = {} }: Manifest = JSON.parse(readFileSync(join(folder, 'package.json'), 'utf8'));
      return Object.entries(exports).flatMap(([entry, paths]) =>
        typeof paths === 'string'
          ? []
          : { name, folder, entry, source: paths['@magnon/source'], built: paths.types },
      );
    });

/** The names that each entry exports. */
export const exportsOf = (root: string): Record<string, string[]> =>
  Object.fromEntries(
    entriesOf(root).map(({ name, folder, entry, source }) => [
      name + entry.slice(1),
      namesIn(join(folder, source)).sort(),
    ]),
  );
