import { readFields } from '@magnon/readers';
import * as z from 'zod/mini';
import type { About } from '../definition.js';
import type { Written } from '../document.js';
import { textOf } from './command.js';
import { pointAt, type Axis, type Figure } from './figure.js';
import { label } from './label.js';
import { number } from './schema.js';
import type { Content, Quantity } from './section.js';

const schema = z.object({
  tasks: z.array(
    z.looseObject({ parameters: z.record(z.string(), z.unknown()), state: z.string(), progress: number }),
  ),
});

/** These may differ between tasks without being scanned. */
const INCIDENTAL = ['chains', 'sweeps', 'engine'];

const AXES = new Map<string, Axis>([
  ['beta', { name: 'beta', label: label`$β$` }],
  ['g', { name: 'g', label: label`$g$` }],
  ['size', { name: 'size', label: label`$L$` }],
]);

interface Task {
  readonly parameters: Written;
  readonly quantities: readonly Quantity[];
}

const describe = (keys: readonly string[], parameters: Written): string =>
  keys.map((key) => `${key} = ${textOf(parameters[key] ?? 'default')}`).join(', ');

/** A table of the tasks, their results against a scanned parameter, and each task's own report. */
export function describeJob({ source, describeTask }: About): Content {
  const tasks = readFields(schema, source).tasks.map((value, index) => {
    const path = `${source.path}tasks[${index}].`;
    const section = describeTask({ value, path });
    const { parameters, state, progress } = value;
    const status = state === 'done' ? '' : `${state}, ${Math.floor(100 * progress)}%`;
    return { parameters, status, section, quantities: section?.quantities ?? section?.headline ?? [] };
  });
  const scanned = [...new Set(tasks.flatMap(({ parameters }) => Object.keys(parameters)))].filter(
    (key) => !INCIDENTAL.includes(key) && countValues(tasks, key) > 1,
  );
  const names = new Map(tasks.flatMap(({ quantities }) => quantities.map(({ key, name }) => [key, name])));
  return {
    subject: 'Job',
    summary: {
      aside: true,
      header: ['Task', ...scanned, ...names.values(), 'Warnings', 'Unfinished'],
      rows: tasks.map((task, index) => [
        index + 1,
        ...scanned.map((key) => textOf(task.parameters[key] ?? '')),
        ...[...names.keys()].map((key) => valueOf(task, key)),
        task.section?.warnings?.length || undefined,
        task.status,
      ]),
    },
    figures: [...names].flatMap(([key, name]) => scanFigure(tasks, scanned, { name: key, label: name })),
    parts: tasks.map(({ section, parameters, status }, index) => {
      const what = describe(scanned, parameters) || section?.title;
      const title = `Task ${index + 1}${what ? `: ${what}` : ''}${status && ` (${status})`}`;
      return { ...(section ?? { notes: ['No result yet.'], figures: [] }), name: `task ${index + 1}`, title };
    }),
  };
}

const countValues = (tasks: readonly Task[], key: string): number =>
  new Set(tasks.map(({ parameters }) => textOf(parameters[key]))).size;

const valueOf = ({ quantities }: Task, wanted: string) => quantities.find(({ key }) => key === wanted)?.value;

/** A size such as 8x4 counts as its cells along x. */
const coordinateOf = ({ parameters }: Task, key: string): number => parseFloat(textOf(parameters[key]));

/** Against the numerical parameter that has the most values, with a group for each choice of the others. */
function scanFigure(tasks: readonly Task[], scanned: readonly string[], y: Axis): Figure[] {
  const [key] = scanned
    .filter((name) => name !== 'lattice' && tasks.every((task) => Number.isFinite(coordinateOf(task, name))))
    .sort(
      (left, right) =>
        Number(left === 'seed') - Number(right === 'seed') ||
        countValues(tasks, right) - countValues(tasks, left),
    );
  if (key === undefined) return [];
  const others = scanned.filter((name) => name !== key);
  const groups = new Map<string, Task[]>();
  for (const task of tasks.toSorted((left, right) => coordinateOf(left, key) - coordinateOf(right, key))) {
    const name = describe(others, task.parameters) || 'QMC';
    groups.set(name, [...(groups.get(name) ?? []), task]);
  }
  const pointsOf = (members: readonly Task[]) =>
    members.flatMap((task) => {
      const value = valueOf(task, y.name);
      return value ? pointAt(coordinateOf(task, key), value) : [];
    });
  return [
    {
      name: `scan ${y.name}`,
      title: `Scan of ${y.name} against ${key}`,
      caption: 'One point for each task. The lines only join the points.',
      x: AXES.get(key) ?? { name: key, label: key },
      y,
      series: [...groups].map(([name, members], group) => ({
        kind: 'joined',
        label: name,
        points: pointsOf(members),
        group,
      })),
    },
  ];
}
