import {
  estimateText,
  plainText,
  printable,
  remarkOn,
  tableLabels,
  type Quantity,
  type Section,
  type Table,
} from '@magnon/definition';
import { formatFigures } from './plot.js';
import { formatMarkdownTable, formatTable } from './table.js';

export { formatTable };

/** How `renderText` writes. */
export interface TextOptions {
  /** Writes tables and headings as Markdown. */
  readonly markdown?: boolean;
  /** Also writes the parts that are set aside, such as each task of a scan, with their warnings. */
  readonly details?: boolean;
}

/** A description for a terminal: its parts, tables, a scan's figures and notes, and last the numbers. The warnings are left to the caller. */
export function renderText(section: Section, options: TextOptions = {}): string {
  const { parts = [], details = [], summary, notes = [], headline = [], warnings = [] } = section;
  const tables = [...details, ...(summary ? [summary] : [])].filter(
    ({ aside, rows }) => !aside && rows.length > 0,
  );
  const blocks = [
    ...parts.filter(({ aside }) => !aside || options.details).map((part) => partText(part, options)),
    ...tables.map((table) => tableText(table, options)),
    options.markdown ? '' : formatFigures(section.figures.filter(({ inText }) => inText)),
    notes.join('\n'),
    headlineText(headline, warnings.length > 0),
  ];
  return printable(blocks.filter(Boolean).join('\n\n'));
}

function partText(part: Section, { markdown }: TextOptions): string {
  const warnings = part.aside ? (part.warnings ?? []).map((warning) => `Warning: ${warning}`) : [];
  const heading = markdown ? `## ${part.title}\n` : `== ${part.title} ==`;
  return [heading, renderText(part, { markdown }), ...warnings].join('\n');
}

function tableText(table: Table, { markdown }: TextOptions): string {
  const shown = table.rows.map((row) =>
    row.map((cell, at) => (table.asideColumns?.includes(at) ? '' : cell)),
  );
  const { header, rows } = tableLabels({ ...table, rows: shown });
  return (markdown ? formatMarkdownTable : formatTable)(
    header.map(plainText),
    rows.map((row) => row.map(plainText)),
  );
}

/** A warning may be about any of the numbers, so the mark stands beside one only if there is no other. */
function headlineText(headline: readonly Quantity[], isInDoubt: boolean): string {
  const lines = headline.map((quantity) => {
    const remark = remarkOn(quantity);
    return `${plainText(quantity.name)} = ${estimateText(quantity.value)}${remark ? `  (${remark})` : ''}`;
  });
  if (isInDoubt && lines.length > 0) lines.push('! see the warnings');
  return lines.join(headline.length > 1 ? '\n' : '  ');
}
