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
  readonly exports: Record<string, { '@magnon/source': string }>;
}

/** The exports of every entry of every package in a checkout. */
export function exportsOf(root: string): Record<string, string[]> {
  const entries = readdirSync(join(root, 'packages')).flatMap((name) => {
    const folder = join(root, 'packages', name);
    const manifest: Manifest = JSON.parse(readFileSync(join(folder, 'package.json'), 'utf8'));
    return Object.entries(manifest.exports).map(([entry, paths]) => [
      manifest.name + entry.slice(1),
      namesIn(join(folder, paths['@magnon/source'])).sort(),
    ]);
  });
  return Object.fromEntries(entries);
}
