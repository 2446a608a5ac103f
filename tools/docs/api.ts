import { readdirSync, readFileSync } from 'node:fs';
import {
  Application,
  ReferenceReflection,
  ReflectionKind,
  type DeclarationReflection,
  type ProjectReflection,
  type Reflection,
  type SignatureReflection,
  type SomeType,
} from 'typedoc';

interface Manifest {
  readonly name: string;
  readonly description: string;
  readonly exports: Record<string, { '@magnon/source'?: string }>;
}

const SECTIONS = {
  Functions: ReflectionKind.Function,
  Constants: ReflectionKind.Variable | ReflectionKind.Namespace,
  Classes: ReflectionKind.Class,
  Types: ReflectionKind.Interface | ReflectionKind.TypeAlias,
};
/** Longer types are those inferred from schemas and definitions, which tell a reader nothing. */
const LONGEST_TYPE = 150;

const pageOf = (name: string): string => `${name.replace('@magnon/', '')}.md`;

function typeText(type: SomeType | undefined): string {
  const whole = String(type).replaceAll('; }', ' }');
  if (whole.length <= LONGEST_TYPE) return whole;
  if (type?.type === 'union') return type.types.map(typeText).join(' | ');
  return type?.type === 'reference' ? `${type.name}<…>` : '…';
}

const genericsOf = ({ typeParameters = [] }: DeclarationReflection | SignatureReflection): string =>
  typeParameters.length > 0 ? `<${typeParameters.map(({ name }) => name).join(', ')}>` : '';

function callOf(name: string, signature: SignatureReflection): string {
  const parameters = (signature.parameters ?? []).map(({ name: own, flags, defaultValue, type }) => {
    const mark = flags.isOptional || defaultValue !== undefined ? '?' : '';
    return `${flags.isRest ? '...' : ''}${own.replace('__namedParameters', '{…}')}${mark}: ${typeText(type)}`;
  });
  return `${name}${genericsOf(signature)}(${parameters.join(', ')}): ${typeText(signature.type)}`;
}

/** An interface may take its fields from its schema. They then count as its own. */
const basesOf = ({ extendedTypes = [] }: DeclarationReflection): SomeType[] =>
  extendedTypes.filter((base) => !(base.type === 'reference' && base.name === 'Fields'));

/** Its own fields and methods. Those that it inherits stand under the type that it extends. */
const membersOf = ({ children, type }: DeclarationReflection): DeclarationReflection[] =>
  (children ?? (type?.type === 'reflection' ? type.declaration.children : undefined) ?? []).filter(
    ({ flags, inheritedFrom }) => !flags.isInherited || inheritedFrom?.name.startsWith('Fields.'),
  );

function declarationsOf(entry: DeclarationReflection): string[] {
  const { signatures, getSignature, flags, type = getSignature?.type } = entry;
  const name = `${entry.name.replace(/^constructor$/, 'new')}${flags.isOptional ? '?' : ''}`;
  if (signatures) return signatures.map((signature) => callOf(name, signature));
  const head = `${name}${genericsOf(entry)}`;
  if (basesOf(entry).length > 0) return [`${head} extends ${basesOf(entry).map(typeText).join(', ')}`];
  if (!type || (entry.parent?.kindOf(ReflectionKind.Module) && membersOf(entry).length > 0)) return [head];
  return [`${head}${entry.kindOf(ReflectionKind.TypeAlias) ? ' =' : ':'} ${typeText(type)}`];
}

function commentOf({ comment, signatures = [], getSignature }: DeclarationReflection): string {
  const { summary = [] } =
    comment ?? [...signatures, getSignature].find((each) => each?.comment)?.comment ?? {};
  const parts = summary.map(({ kind, text }) => (kind === 'text' ? text.replace(/[*<]/g, '\\$&') : text));
  return parts.join('').replace(/\s+/g, ' ').trim();
}

/** TypeDoc gives a type with no comment that of the type that it extends. */
const lacksComment = (entry: DeclarationReflection): boolean =>
  !commentOf(entry) ||
  (entry.extendedTypes ?? []).some(
    (base) =>
      base.type === 'reference' &&
      base.reflection?.isDeclaration() &&
      commentOf(base.reflection) === commentOf(entry),
  );

const itemOf = (entry: DeclarationReflection, indent = ''): string =>
  `${indent}- ${declarationsOf(entry).map(code).join(' or ')} ${commentOf(entry)}`.trimEnd();

const code = (text: string): string => (text.includes('`') ? `\`\` ${text} \`\`` : `\`${text}\``);

function describeEntry(project: ProjectReflection, module: DeclarationReflection, owner: string): string[] {
  const ownerOf = (entry: Reflection) => project.getSymbolIdFromReflection(entry)?.packageName ?? owner;
  const exported = (module.children ?? [])
    .toSorted((left, right) => left.name.localeCompare(right.name, 'en'))
    .map((entry) => {
      const target = entry instanceof ReferenceReflection ? entry.getTargetReflectionDeep() : entry;
      return Object.create(target, { name: { value: entry.name } }) as DeclarationReflection;
    })
    .map((entry) => ({ entry, from: ownerOf(entry) }));
  const own = exported.filter(({ from }) => from === owner).map(({ entry }) => entry);

  const sections = Object.entries(SECTIONS).flatMap(([title, kind]) => {
    const items = own
      .filter((entry) => entry.kindOf(kind))
      .flatMap((entry) => [itemOf(entry), ...membersOf(entry).map((member) => itemOf(member, '  '))]);
    return items.length > 0 ? [`### ${title}`, items.join('\n')] : [];
  });
  const others = [...new Set(exported.map(({ from }) => from))].filter((from) => from !== owner).sort();
  const borrowed = others.map((other) => {
    const names = exported.filter(({ from }) => from === other).map(({ entry }) => code(entry.name));
    return `These come from [\`${other}\`](${pageOf(other)}): ${names.join(', ')}.`;
  });
  return [...sections, ...borrowed];
}

/**
 * The API reference, as one page for each package, by its file's name. TypeDoc reads the source under the working
 * folder. The pages are laid out here, a line for each export and member: its Markdown plugin makes them far longer.
 */
export async function apiPages(): Promise<Record<string, string>> {
  const folders = [...readdirSync('packages').map((name) => `packages/${name}`), 'apps/cli'];
  const packages = folders.map((folder) => {
    const manifest: Manifest = JSON.parse(readFileSync(`${folder}/package.json`, 'utf8'));
    const entries = Object.entries(manifest.exports).flatMap(([entry, { '@magnon/source': source }]) =>
      source ? { name: manifest.name + entry.slice(1), path: folder + source.slice(1) } : [],
    );
    return { ...manifest, folder, entries };
  });
  const application = await Application.bootstrap({
    entryPoints: packages.flatMap(({ entries }) => entries.map(({ path }) => path)),
    tsconfig: 'tsconfig.json',
    sort: ['source-order'],
    skipErrorChecking: true,
    disableGit: true,
    disableSources: true,
    excludeExternals: true,
    readme: 'none',
    logLevel: 'Error',
  });
  const project = await application.convert();
  if (!project) throw new Error('TypeDoc could not read the source.');

  const bare = project.children
    ?.flatMap(({ children = [] }) => children)
    .filter((entry) => !(entry instanceof ReferenceReflection) && lacksComment(entry));
  if (bare?.length)
    throw new Error(
      `These exports need a doc comment: ${bare.map((entry) => entry.getFullName()).join(', ')}.`,
    );

  const pages = packages.map(({ name, description, folder, entries }) => {
    const parts = entries.flatMap((entry) => {
      const module = project.getChildByName([entry.path.replace(/(\/index)?\.ts$/, '')]);
      return [`## \`${entry.name}\``, ...describeEntry(project, module as DeclarationReflection, name)];
    });
    const opening = `${description}. Its [README](../../${folder}/README.md) has an example.`;
    return [pageOf(name), [`# The API of ${name}`, opening, ...parts].join('\n\n')];
  });
  return Object.fromEntries(pages);
}
