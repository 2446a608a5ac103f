import { parametersAsRun, readFields } from '@magnon/readers';
import { number, texts } from '@magnon/statistics/schema';
import * as z from 'zod/mini';
import type { About } from '../definition.js';
import { coordinatesOf } from '../job-document.js';
import { gatherWarnings } from '../job-warnings.js';
import { plainText } from './label.js';
import { countValues, describeAt, nameOf, scanFigures, valueOf, valueText } from './scan.js';
import type { Content, Section } from './section.js';

const schema = z.object({
  scanned: z.optional(texts),
  tasks: z.array(
    z.looseObject({ parameters: z.record(z.string(), z.unknown()), state: z.string(), progress: number }),
  ),
});

/** These may differ between tasks without being scanned. */
const INCIDENTAL = ['chains', 'sweeps', 'engine'];

/** A report shows each task of a longer scan only if it is asked to. */
const MOST_DETAILED = 12;

/** What stands beside a task's numbers, such as "not extrapolated", goes under the table. */
const remarksOf = (task: number, { headline = [] }: Partial<Section> = {}) => ({
  label: `Task ${task}`,
  warnings: headline.flatMap(({ name, note }) => (note ? `${plainText(name)} (${note}).` : [])),
});

/** One table of the tasks, a figure of each number against what is scanned, and each task's own description. */
export function describeJob({ source, describeTask }: About): Content {
  const { scanned: asked, tasks: stored } = readFields(schema, source);
  const tasks = stored.map((value, index) => {
    const section = describeTask({ value, path: `${source.path}tasks[${index}].` });
    const { state, progress } = value;
    const status = state === 'done' ? '' : `${state}, ${Math.floor(100 * progress)}%`;
    return { number: index + 1, at: coordinatesOf(parametersAsRun(value), asked), status, section };
  });
  // A method may choose a parameter anew for each task. A result need not say which ones were scanned.
  const isAsked = (key: string) => !asked || asked.some((each) => each.split('.')[0] === key.split('.')[0]);
  const scanned = [...new Set(tasks.flatMap(({ at }) => Object.keys(at)))].filter(
    (key) => isAsked(key) && !INCIDENTAL.includes(key) && countValues(tasks, key) > 1,
  );

  const shared = Object.keys(tasks[0]?.at ?? {}).filter(
    (key) => tasks[0].at[key] !== undefined && countValues(tasks, key) === 1,
  );

  const rows = tasks.flatMap(({ section, ...task }) => {
    const points = section?.points ?? [
      { at: {}, quantities: section?.quantities ?? section?.headline ?? [] },
    ];
    const warnings = section?.warnings?.length || undefined;
    return points.map(({ at, quantities }) => ({ ...task, at: { ...task.at, ...at }, quantities, warnings }));
  });
  const own = tasks.flatMap(({ section }) => Object.keys(section?.points?.[0]?.at ?? {}));
  const keys = [...new Set([...scanned, ...own])];
  const columns = [
    ...new Map(rows.flatMap((row) => row.quantities.map((each) => [each.key, each]))).values(),
  ];
  const main = columns.filter(({ aside }) => !aside);
  const isScan = tasks.length > 1 && main.length > 0;
  return {
    subject: 'Job',
    summary: {
      header: ['Task', ...keys.map(nameOf), ...columns.map(({ name }) => name), 'Warnings', 'Unfinished'],
      rows: rows.map((row) => [
        row.number,
        ...keys.map((key) => valueText(row.at[key])),
        ...columns.map(({ key }) => valueOf(row, key)),
        row.warnings,
        row.status,
      ]),
      aside: tasks.length === 1,
      asideColumns: columns.flatMap(({ aside }, at) => (aside ? 1 + keys.length + at : [])),
    },
    figures: tasks.length > 1 ? scanFigures(rows, keys, columns) : [],
    notes: [
      ...(isScan && shared.length > 0 ? [`All tasks have ${describeAt(shared, tasks[0].at)}.`] : []),
      ...(isScan ? gatherWarnings(tasks.map(({ number, section }) => remarksOf(number, section))) : []),
      ...(isScan && main.some(({ value }) => value.systematic !== undefined)
        ? ['A second bracket is the systematic error.']
        : []),
    ],
    brief: tasks.length > MOST_DETAILED,
    parts: tasks.map(({ number, section, at, status }) => {
      const what = describeAt(scanned, at) || section?.title;
      return {
        ...(section ?? { notes: ['No result yet.'], figures: [] }),
        name: `task ${number}`,
        title: `Task ${number}${what ? `: ${what}` : ''}${status && ` (${status})`}`,
        aside: isScan || (tasks.length > 1 && !section),
      };
    }),
  };
}
