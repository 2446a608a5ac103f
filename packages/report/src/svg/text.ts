import { printable, spansOf, type Label } from '@magnon/definition';

export const SVG_NAMESPACE = 'http://www.w3.org/2000/svg';
export const FONT_SIZE = 12;

const SCRIPT_SCALE = 0.75;
/** Scripts move by `dy`, since not every program honours `baseline-shift`. */
const SHIFTS = { sub: 0.25 * FONT_SIZE, super: -0.4 * FONT_SIZE };

export function element(
  document: Document,
  name: string,
  attributes: Readonly<Record<string, string | number>> = {},
  text?: string,
): SVGElement {
  const created = document.createElementNS(SVG_NAMESPACE, name);
  for (const [key, value] of Object.entries(attributes)) created.setAttribute(key, String(value));
  if (text !== undefined) created.textContent = printable(text);
  return created;
}

/** Replaces what a `<text>` holds with a typeset label. */
export function typeset(text: Element, label: Label): void {
  let shift = 0;
  const spans = spansOf(label).map((span) => {
    const move = (span.script ? SHIFTS[span.script] : 0) - shift;
    shift += move;
    const style = {
      ...(span.italic && { 'font-style': 'italic' }),
      ...(span.script && { 'font-size': SCRIPT_SCALE * FONT_SIZE }),
      ...(move !== 0 && { dy: move.toFixed(1) }),
    };
    return element(text.ownerDocument, 'tspan', style, span.text);
  });
  // Without this, librsvg drops a space at the edge of a span.
  if (spans.length > 1) text.setAttribute('xml:space', 'preserve');
  text.replaceChildren(...spans);
}

/** The width of a label in Helvetica, roughly and from above: there is no browser to measure it. */
export function textWidth(label: Label): number {
  const widthOf = (letter: string) =>
    /[ .,:;()/ijlft]/.test(letter)
      ? 0.3
      : /[mwMW@%]|[^\0-\u2dff]/.test(letter)
        ? 1
        : /[A-Z→]/.test(letter)
          ? 0.75
          : 0.58;
  return spansOf(label).reduce(
    (sum, { text, script }) =>
      sum + (script ? SCRIPT_SCALE : 1) * FONT_SIZE * [...text].reduce((all, one) => all + widthOf(one), 0),
    0,
  );
}

/** Shortens a label that is wider than `room`, keeping its end: file names differ there. */
export function shorten(label: Label, room: number): Label {
  if (textWidth(label) <= room) return label;
  const letters = spansOf(label).flatMap((span) => [...span.text].map((text) => ({ ...span, text })));
  let count = 0;
  while (textWidth(letters.slice(-count - 1)) < room - FONT_SIZE) count++;
  return [{ text: '…' }, ...letters.slice(-count)];
}
