import {
  estimateText,
  remarkOn,
  tableLabels,
  type Figure,
  type Section,
  type Table,
} from '@magnon/definition';
import type { ReportFigure } from '../figure/draw.js';
import { labelMarkup, Markup, markup } from './html.js';
import { PAGE_STYLE } from './style.js';

/** The figures that are to be shown. */
type Drawings = ReadonlyMap<Figure, ReportFigure>;

/** The page needs no script and no request, and tells the browser to allow none. */
const POLICY = "default-src 'none'; style-src 'unsafe-inline'; img-src data:";

export function pageOf(section: Section, drawings: Drawings): string {
  return markup`<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta name="generator" content="magnon">
<meta http-equiv="Content-Security-Policy" content="${POLICY}">
<link rel="icon" href="data:,">
<title>${section.title}</title>
<style>${new Markup(PAGE_STYLE)}</style>
</head>
<body>
<h1>${section.title}</h1>
${sectionMarkup(section, drawings)}
</body>
</html>
`.text;
}

function sectionMarkup(section: Section, drawings: Drawings): Markup {
  const { headline = [], summary, warnings, repeat, details = [], notes = [], figures, parts = [] } = section;
  const gallery = (heading: string, diagnostic: boolean) => {
    const shown = figures.flatMap((figure) => {
      const drawing = Boolean(figure.diagnostic) === diagnostic && drawings.get(figure);
      return drawing ? figureMarkup(figure, drawing) : [];
    });
    return shown.length > 0 && markup`<h2>${heading}</h2>\n<div class="figures">\n${shown}</div>\n`;
  };
  const isAll = parts.length === 1 && figures.length === 0;
  const omitted = figures.filter((figure) => !drawings.has(figure)).length;
  const list = (warnings ?? []).map((warning) => markup`<li>${warning}</li>\n`);
  return markup`${[
    headline.map(
      (quantity) =>
        markup`<p class="headline">${labelMarkup(quantity.name)} = ${estimateText(quantity.value)} <span class="note">${remarkOn(quantity)}</span></p>\n`,
    ),
    summary && tableMarkup(summary),
    section.hardware && markup`<p class="note">${section.hardware}</p>\n`,
    warnings &&
      markup`<h2>Warnings</h2>\n${list.length > 0 ? markup`<ul class="warnings">${list}</ul>` : markup`<p>None.</p>`}\n`,
    repeat && markup`<h2>Repeat this run</h2>\n<pre>${repeat.command}</pre>\n`,
    repeat?.note && markup`<p class="note">${repeat.note}</p>\n`,
    gallery('Figures', false),
    details.length > 0 && markup`<h2>Values</h2>\n${details.map(tableMarkup)}`,
    notes.map((note) => markup`<p class="note">${note}</p>\n`),
    gallery('Diagnostics', true),
    omitted > 0 &&
      markup`<p class="note">Figures left out because the report is full: ${String(omitted)}.</p>\n`,
    parts.length > 0 && markup`<h2>In detail</h2>\n${parts.map((part) => partMarkup(part, drawings, isAll))}`,
  ]}`;
}

function partMarkup(part: Section, drawings: Drawings, open: boolean): Markup {
  const count = part.warnings?.length ?? 0;
  const flag = count > 0 && ` (${count} ${count === 1 ? 'warning' : 'warnings'})`;
  return markup`<details${open && ' open'}><summary>${part.title}${flag}</summary>\n${sectionMarkup(part, drawings)}</details>\n`;
}

function figureMarkup({ name, title, caption }: Figure, { svg, csv }: ReportFigure): Markup {
  const link = (extension: string, type: string, content: string) =>
    markup`<a download="${name}.${extension}" href="data:${type};charset=utf-8,${encodeURIComponent(content)}">${extension.toUpperCase()}</a>`;
  return markup`<figure id="${name}">${new Markup(svg)}
<figcaption><b>${title}.</b> ${caption} ${link('svg', 'image/svg+xml', svg)} ${link('csv', 'text/csv', csv)}</figcaption></figure>
`;
}

function tableMarkup(table: Table): Markup {
  const { header, rows } = tableLabels(table);
  const head = header.map((name) => markup`<th>${labelMarkup(name)}</th>`);
  const body = rows.map(
    (row) => markup`<tr>${row.map((cell) => markup`<td>${labelMarkup(cell)}</td>`)}</tr>\n`,
  );
  return markup`<div class="table"><table><thead><tr>${head}</tr></thead><tbody>\n${body}</tbody></table></div>\n`;
}
