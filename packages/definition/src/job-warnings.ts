import { group as groupBy } from 'd3-array';

/** What a job's warnings need to know of a task. */
export interface WarnedTask {
  /** What tells it from the other tasks. */
  readonly label: string;
  readonly lattice?: unknown;
  readonly warnings: readonly string[];
}

/** Up to this many texts that differ only in their numbers and names are each spelt out. */
const MOST_VARIANTS = 3;
const MOST_STRETCHES = 12;

/** Each warning of a job's tasks once, with the tasks that have it. They are numbered from 1. */
export function gatherWarnings(tasks: readonly WarnedTask[]): string[] {
  if (tasks.length === 1) return [...tasks[0].warnings];
  const all = tasks.flatMap(({ label, lattice, warnings }, at) =>
    warnings.map((text) => ({ task: at + 1, label, text, kind: kindOf(text, lattice) })),
  );
  return [...groupBy(all, ({ kind }) => kind).values()]
    .flatMap((alike) => {
      const variants = groupBy(alike, ({ text }) => text);
      const isMany = variants.size > MOST_VARIANTS && alike.some(({ task }) => task !== alike[0].task);
      return isMany ? [alike] : [...variants.values()];
    })
    .map((group) => {
      const [{ label, text }] = group;
      const numbers = [...new Set(group.map(({ task }) => task))];
      if (numbers.length === 1) return `${label}: ${text}`;
      const which =
        numbers.length === tasks.length
          ? `${numbers.length === 2 ? 'Both' : `All ${numbers.length}`} tasks`
          : `${numbers.length} tasks (${stretchesOf(numbers)})`;
      return `${which}${group.every((each) => each.text === text) ? '' : `, such as ${label}`}: ${text}`;
    });
}

/** A warning without its numbers, its quoted names and its lattice's file. */
const kindOf = (text: string, lattice: unknown): string =>
  text.replaceAll(String(lattice), '').replace(/"[^"]*"|[-−]?\d[\d.()]*(e[-+]?\d+)?/g, '');

/** Rising numbers, as in `1–4, 7`. */
function stretchesOf(numbers: readonly number[]): string {
  const firsts = numbers.filter((value, at) => numbers[at - 1] !== value - 1);
  const lasts = numbers.filter((value, at) => numbers[at + 1] !== value + 1);
  const texts = firsts.map((first, at) => (first === lasts[at] ? first : `${first}–${lasts[at]}`));
  return [...texts.slice(0, MOST_STRETCHES), ...(texts.length > MOST_STRETCHES ? ['…'] : [])].join(', ');
}
