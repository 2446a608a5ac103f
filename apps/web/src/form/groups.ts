import { dashed, modelParameters, type Definition, type Parameter } from '@magnon/definition';
import { applicable, fieldsOf, type Texts } from '../parameters.js';

const TITLES = ['Model', 'Parameters', 'Run', 'More settings'] as const;
/** What every run needs a thought on. The other settings of the sampling and the engine are seldom changed. */
const OF_RUN = ['time', 'sweeps', 'engine'];

export interface Group {
  readonly title: (typeof TITLES)[number];
  readonly fields: readonly (readonly [name: string, parameter: Parameter])[];
}

/** The fields to show, under their headings. */
export function groupsOf(definition: Definition, texts: Texts): Group[] {
  const titleOf = (name: string): Group['title'] => {
    if (name in definition.parameters) return name in modelParameters ? 'Model' : 'Parameters';
    return OF_RUN.includes(name) ? 'Run' : 'More settings';
  };
  const fields = Object.entries(applicable(definition, texts));
  return TITLES.map((title) => ({
    title,
    fields: fields.filter(([name]) => titleOf(name) === title),
  })).filter((group) => group.fields.length > 0);
}

/** The examples of the help that need no file, without the flags that only the command has. */
export function examplesOf(definition: Definition): { readonly line: string; readonly texts: Texts }[] {
  const fields = fieldsOf(definition);
  const names = Object.keys(fields);
  const isFile = ([name, text]: [string, string]) => {
    const { kind, choices = [] } = fields[name].type;
    return (kind === 'file' || kind === 'lattice') && !choices.includes(text);
  };
  return definition.examples.flatMap((example) => {
    const [start, ...flags] = example.split(' --');
    if (start !== `magnon ${definition.name}`) return [];
    const texts: Record<string, string> = {};
    const kept = flags.filter((flag) => {
      const [key, value = 'true'] = flag.split(/ (.*)/);
      const name = names.find((candidate) => dashed(candidate) === key);
      if (name) texts[name] = [texts[name] ?? [], value.replace(/^(["'])(.*)\1$/, '$2')].flat().join('\n');
      return name;
    });
    return kept.length > 0 && !Object.entries(texts).some(isFile)
      ? { line: `--${kept.join(' --')}`, texts }
      : [];
  });
}
