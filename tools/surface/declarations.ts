import { readFileSync } from 'node:fs';
import { join, posix } from 'node:path';
import ts from 'typescript';
import { entriesOf } from './exports.js';

/** Declaration files by their paths, as they would be installed in `node_modules`. */
export type Declarations = Record<string, string>;

/** Large libraries that have no say in what magnon's packages take and give. */
const UNREAD = /node_modules\/(vite|linkedom|@observablehq|undici-types)\//;

/** What a built release declares, from its entries on and without comments. */
export function declarationsOf(root: string): Declarations {
  const printer = ts.createPrinter({ removeComments: true });
  const files: Declarations = {};
  for (const { name, folder, entry, built } of entriesOf(root)) {
    const add = (path: string): void => {
      const key = posix.join(name, path);
      if (key in files) return;
      const text = readFileSync(join(folder, path), 'utf8');
      files[key] = printer.printFile(ts.createSourceFile(path, text, ts.ScriptTarget.Latest));
      for (const { fileName } of ts.preProcessFile(text).importedFiles)
        if (fileName.startsWith('.')) add(posix.join(path, '..', fileName.replace(/js$/, 'd.ts')));
    };
    add(built);
    const { exports } = JSON.parse(files[`${name}/package.json`] ?? '{}');
    files[`${name}/package.json`] = JSON.stringify({
      type: 'module',
      exports: { ...exports, [entry]: built },
    });
  }
  return files;
}

/**
 * Compiles the checkout's source with some files that are only in memory, and gives the module of each import, which
 * is a folder and the name that is imported there. All paths start at the checkout.
 */
export function compile(root: string, files: Record<string, string>, imports: [string, string][]) {
  const { config } = ts.readConfigFile(join(root, 'tsconfig.json'), ts.sys.readFile);
  const { options } = ts.parseJsonConfigFileContent({ ...config, include: [] }, ts.sys, root);
  const pathOf = (path: string) => join(root, path).replaceAll('\\', '/');
  const probes = imports.map(([folder], at) => pathOf(`${folder}/import-${at}.mts`));
  const held = new Map([
    ...Object.entries(files).map(([path, text]) => [pathOf(path), text] as const),
    ...imports.map(([, name], at) => [probes[at], `export * from '${name}';`] as const),
  ]);
  const host = Object.assign(ts.createCompilerHost(options), {
    fileExists: (path: string) => held.has(path) || (!UNREAD.test(path) && ts.sys.fileExists(path)),
    readFile: (path: string) => held.get(path) ?? ts.sys.readFile(path),
    directoryExists: undefined,
    jsDocParsingMode: ts.JSDocParsingMode.ParseNone,
  });
  const program = ts.createProgram(probes, options, host);
  const checker = program.getTypeChecker();
  const modules = probes.map((probe, at) => {
    const from = program.getSourceFile(probe)?.statements.find(ts.isExportDeclaration)?.moduleSpecifier;
    const module = from && checker.getSymbolAtLocation(from);
    if (!module) throw new Error(`${imports[at][1]} cannot be imported in ${imports[at][0]}.`);
    return module;
  });
  return { checker, modules };
}
