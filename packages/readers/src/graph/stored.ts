import type { UnitCell } from '@magnon/lattice';

/** A graph as a result holds it. */
export interface StoredGraph {
  readonly name: string;
  /** An edge list with a header, which reads back as the same sites and bonds in the same order. */
  readonly edges: string;
  /** Of every site. Default 1/2. */
  readonly spin?: number;
}

/** For a graph that was read from a file: all its sites have one spin, and occur in its bonds. */
export function storedGraph({ name, bonds, labels, spins }: UnitCell): StoredGraph {
  const names = labels?.map((label) => (/^\w+$/.test(label) ? label : `"${label.replaceAll('"', '""')}"`));
  const hasDelta = bonds.some(({ delta }) => delta !== undefined);
  const rows = bonds.map(({ from, to, coupling, delta = 1 }) =>
    [names?.[from] ?? from, names?.[to] ?? to, coupling, ...(hasDelta ? [delta] : [])].join(' '),
  );
  const edges = `from to coupling${hasDelta ? ' delta' : ''}\n${rows.join('\n')}\n`;
  return { name, edges, ...(spins && { spin: spins[0] }) };
}
