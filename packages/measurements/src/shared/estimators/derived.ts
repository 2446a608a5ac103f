import type { Finding } from '@magnon/statistics';

export { type Checked, type Derive, estimateChecked, linearize, sampleOf } from '@magnon/fitting';

/** One warning for each kind of finding: the first one's message, and the names of all quantities that have it. */
export function warningsOf(named: Iterable<readonly [name: string, findings: readonly Finding[]]>): string[] {
  const all = [...named].flatMap(([name, findings]) => findings.map((finding) => ({ name, ...finding })));
  return [...new Set(all.map(({ kind }) => kind))].map((kind) => {
    const [first, ...others] = all.filter((finding) => finding.kind === kind);
    const names = new Set(others.map(({ name }) => name).filter((name) => name !== first.name));
    const likewise = names.size > 0 ? ` Likewise ${[...names].join(', ')}.` : '';
    return `${first.name}: ${first.message}.${likewise}`;
  });
}
