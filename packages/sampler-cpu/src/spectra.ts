import type { SpectrumTable } from '@magnon/engine';

/** The globals of `kernel/spectra.ts`. With no terms, it measures nothing. */
export const spectrumCounts = (table?: SpectrumTable) => ({
  termCount: (table?.terms.length ?? 0) / 4,
  ...(table && {
    pointCount: table.firstHalves.length - 1,
    stageCount: table.stages.length,
    firstSpectrumColumn: table.firstColumn,
    spectrumScale: table.scale,
  }),
});

/** Its tables, with the roots as `kernel/fourier.ts` takes them. */
export function spectrumContents({ firstHalves, stages, terms }: SpectrumTable) {
  const roots = stages.flatMap(({ roots }) =>
    [...roots].flatMap((value, at) =>
      at % 2 ? [-value, value, -value, value] : [value, value, value, value],
    ),
  );
  return {
    halvesAtPoints: firstHalves,
    fourierStages: Uint32Array.from(stages.flatMap(({ radix, length, stride }) => [radix, length, stride])),
    fourierRoots: Float32Array.from(roots),
    terms,
  };
}
