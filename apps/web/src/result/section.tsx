import { estimateText, remarkOn, type Section } from '@magnon/definition';
import type { ComponentChildren } from 'preact';
import { useState } from 'preact/hooks';
import { Code, Gallery, TableView, Typeset, type Drawings } from './parts.js';

interface SectionProps {
  readonly section: Section;
  readonly drawings: Drawings;
  /** A result on the way has no diagnostics drawn. */
  readonly isLive: boolean;
}

/** These come before the supporting tables. */
const LEADING_FIGURES = 2;
const OPEN_WARNINGS = 3;

/** Any result, as its definition describes it. The warnings stand beside the number. */
export function SectionView({ section, drawings, isLive }: SectionProps) {
  const {
    headline = [],
    summary,
    warnings = [],
    details = [],
    notes = [],
    parts = [],
    hardware,
    repeat,
  } = section;
  const drawn = section.figures.filter(({ name }) => drawings.has(name));
  const main = drawn.filter(({ diagnostic }) => !diagnostic);
  const diagnostics = isLive ? [] : drawn.filter(({ diagnostic }) => diagnostic);
  const omitted = isLive ? 0 : section.figures.length - drawn.length;
  return (
    <>
      <div class="numbers">
        {headline.length > 0 && (
          <div>
            {headline.map((quantity) => (
              <p class="headline">
                <span class="value">
                  <Typeset label={quantity.name} /> = {estimateText(quantity.value)}
                </span>
                <span class="note">{remarkOn(quantity)}</span>
              </p>
            ))}
          </div>
        )}
        {warnings.length > 0 && <Warnings warnings={warnings} />}
      </div>
      {summary && <TableView table={summary} />}
      <Gallery figures={main.slice(0, LEADING_FIGURES)} drawings={drawings} />
      {details.map((table) => (
        <TableView table={table} />
      ))}
      {[...notes, hardware, omitted > 0 && `Figures left out, of too many: ${omitted}.`].map(
        (note) => note && <p class="note">{note}</p>,
      )}
      <Gallery figures={main.slice(LEADING_FIGURES)} drawings={drawings} />
      {diagnostics.length > 0 && (
        <Fold title={`Diagnostics (${diagnostics.length})`}>
          <Gallery figures={diagnostics} drawings={drawings} />
        </Fold>
      )}
      {parts.map((part) => (
        <Fold title={part.title + countOf(part.warnings)} isOpen={parts.length === 1 && drawn.length === 0}>
          <SectionView section={part} drawings={drawings} isLive={isLive} />
        </Fold>
      ))}
      {repeat && !isLive && (
        <Fold title="The command that repeats this result">
          <Code text={repeat.command} name="the command of this result" />
          {repeat.note && <p class="note">{repeat.note}</p>}
        </Fold>
      )}
    </>
  );
}

/** A long list would push the figures out of view, so its end is folded and counted. */
function Warnings({ warnings }: { warnings: readonly string[] }) {
  const open = warnings.length > OPEN_WARNINGS + 1 ? OPEN_WARNINGS : warnings.length;
  const listOf = (some: readonly string[]) => (
    <ul>
      {some.map((warning) => (
        <li>{warning}</li>
      ))}
    </ul>
  );
  return (
    <div class="warning box" role="note" aria-label="Warnings">
      {listOf(warnings.slice(0, open))}
      {open < warnings.length && (
        <Fold title={`${warnings.length - open} more warnings`}>{listOf(warnings.slice(open))}</Fold>
      )}
    </div>
  );
}

const countOf = ({ length }: readonly string[] = []): string =>
  length === 0 ? '' : ` (${length} warning${length === 1 ? '' : 's'})`;

/** A job may have hundreds of figures, so what is folded away is not laid out. */
function Fold({
  title,
  isOpen = false,
  children,
}: {
  title: string;
  isOpen?: boolean;
  children: ComponentChildren;
}) {
  const [open, setOpen] = useState(isOpen);
  return (
    <details open={open} onToggle={({ currentTarget }) => setOpen(currentTarget.open)}>
      <summary>{title}</summary>
      {open && children}
    </details>
  );
}
