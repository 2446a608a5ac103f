import { printable, spansOf, type Label } from '@magnon/definition';

/** Text that is already HTML. Anything else that enters a page is escaped. */
export class Markup {
  constructor(readonly text: string) {}
}

type Fragment = Markup | string | false | undefined | readonly Fragment[];

function render(fragment: Fragment): string {
  if (!fragment) return '';
  if (fragment instanceof Markup) return fragment.text;
  if (typeof fragment !== 'string') return fragment.map(render).join('');
  return printable(fragment).replace(/[&<>"']/g, (letter) => `&#${letter.charCodeAt(0)};`);
}

export const markup = (parts: TemplateStringsArray, ...fragments: readonly Fragment[]): Markup =>
  new Markup(parts.map((part, index) => part + render(fragments[index])).join(''));

export const labelMarkup = (label: Label): Markup[] =>
  spansOf(label).map(({ text, italic, script }) => {
    const inner = italic ? markup`<i>${text}</i>` : markup`${text}`;
    if (!script) return inner;
    return script === 'sub' ? markup`<sub>${inner}</sub>` : markup`<sup>${inner}</sup>`;
  });
