import { plainText, spansOf, tableLabels, type Figure, type Label, type Table } from '@magnon/definition';
import type { ReportFigure } from '@magnon/report';
import { useState } from 'preact/hooks';
import { Download } from '../files.js';

export const Typeset = ({ label }: { label: Label }) => (
  <>
    {spansOf(label).map(({ text, italic, script }) => {
      const inner = italic ? <i>{text}</i> : text;
      return script === 'sub' ? <sub>{inner}</sub> : script ? <sup>{inner}</sup> : inner;
    })}
  </>
);

/** A wide table scrolls, so the keyboard must be able to reach it. */
export function TableView({ table }: { table: Table }) {
  const { header, rows } = tableLabels(table);
  if (header.length === 0) return null;
  return (
    <div class="table" tabIndex={0} role="group" aria-label={`Table of ${header.map(plainText).join(', ')}`}>
      <table>
        <thead>
          <tr>
            {header.map((name) => (
              <th scope="col">
                <Typeset label={name} />
              </th>
            ))}
          </tr>
        </thead>
        <tbody>
          {rows.map((row) => (
            <tr>
              {row.map((cell) => (
                <td>
                  <Typeset label={cell} />
                </td>
              ))}
            </tr>
          ))}
        </tbody>
      </table>
    </div>
  );
}

export type Drawings = ReadonlyMap<string, ReportFigure>;

/** The report's own drawings. As images, they can hold nothing that acts on the page. */
export const Gallery = ({ figures, drawings }: { figures: readonly Figure[]; drawings: Drawings }) => (
  <div class="figures">
    {figures.map(({ name, title, caption }) => {
      const drawing = drawings.get(name);
      return (
        drawing && (
          <figure key={name}>
            <img src={`data:image/svg+xml;charset=utf-8,${encodeURIComponent(drawing.svg)}`} alt={title} />
            <figcaption>
              <b>{title}.</b> {caption}{' '}
              <span class="downloads">
                {' '}
                <Download name={`${name}.svg`} text={drawing.svg}>
                  SVG
                </Download>{' '}
                <Download name={`${name}.csv`} text={drawing.csv}>
                  CSV
                </Download>
              </span>
            </figcaption>
          </figure>
        )
      );
    })}
  </div>
);

/** Text to take elsewhere. The clipboard is there only at a secure address. */
export function Code({ text, name, file }: { text: string; name: string; file?: string }) {
  const [copied, setCopied] = useState<string>();
  const copy = () => void navigator.clipboard.writeText(text).then(() => setCopied(text));
  return (
    <div class="code">
      <pre>{text}</pre>
      {isSecureContext && (
        <button type="button" class="small" aria-label={`Copy ${name}`} onClick={copy}>
          {copied === text ? 'Copied' : 'Copy'}
        </button>
      )}
      {file && (
        <Download name={file} text={text}>
          TOML
        </Download>
      )}
    </div>
  );
}
