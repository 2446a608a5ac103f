import { formatNumber } from '@magnon/definition';
import type { Place, Sketch } from './plane.js';

const FRAME = { width: 320, height: 170, margin: 8 };
/** In the units of the frame. */
const LONGEST_BOND = 44;
const MOST_NAMED = 6;

const middleOf = ({ from, to, via = from }: Sketch['bonds'][number]) =>
  [0, 1].map((axis) => (from[axis] + 2 * via[axis] + to[axis]) / 4);

/** A lattice with its sublattices in two colours. A stronger bond is thicker, a ferromagnetic one dashed, and a larger spin larger. */
export function LatticeDrawing({
  sketch: { caption, sites, bonds, named = {}, isRound },
}: {
  sketch: Sketch;
}) {
  if (sites.length === 0)
    return (
      <figure class="lattice">
        <figcaption>{caption}</figcaption>
      </figure>
    );
  const places = [...sites.map(({ at }) => at), ...bonds.map(({ to }) => to), ...bonds.map(middleOf)];
  const [x, y] = [0, 1].map((axis) => {
    const values = places.map((place) => place[axis]);
    return { least: Math.min(...values), span: Math.max(...values) - Math.min(...values) };
  });
  const lengths = bonds
    .filter(({ via }) => !via)
    .map(({ from, to, leaves }) => Math.hypot(to[0] - from[0], to[1] - from[1]) * (leaves ? 2 : 1));
  const bond = lengths.toSorted((left, right) => left - right)[lengths.length >> 1] || 1;
  const scale = Math.min(
    isRound ? Infinity : LONGEST_BOND / bond,
    (FRAME.width - 2 * FRAME.margin) / x.span,
    (FRAME.height - 2 * FRAME.margin) / y.span,
  );
  const height = y.span * scale + 2 * FRAME.margin;
  const across = ([at]: readonly number[]) => (at - x.least - x.span / 2) * scale + FRAME.width / 2;
  const down = ([, at]: readonly number[]) => (at - y.least) * scale + FRAME.margin;
  const pointOf = (place: Place) => `${across(place)},${down(place)}`;

  const couplings = [...new Set(bonds.map(({ coupling }) => coupling))].sort((left, right) => left - right);
  const strongest = Math.max(...couplings.map(Math.abs));
  const styleOf = (coupling: number) => ({
    'stroke-width': couplings.length === 1 ? 1.4 : 0.5 + 2.9 * (Math.abs(coupling) / strongest) ** 1.5,
    'stroke-dasharray': coupling < 0 ? '3 2' : undefined,
  });
  const namesOf = (coupling: number) => Object.keys(named).filter((name) => named[name] === coupling);
  const hasKey = couplings.length > 1 || couplings[0] < 0 || namesOf(couplings[0]).length > 0;
  const radius = Math.max(1.5, Math.min(5, 0.16 * bond * scale));
  const largestSpin = Math.max(...sites.map(({ spin }) => spin));
  return (
    <figure class="lattice">
      <svg viewBox={`0 0 ${FRAME.width} ${height}`} role="img" aria-label={`The lattice: ${caption}`}>
        {bonds.map(({ from, to, via, coupling, leaves }) => (
          <path
            d={`M${pointOf(from)} ${via ? `Q${pointOf(via)} ` : 'L'}${pointOf(to)}`}
            opacity={leaves ? 0.4 : 1}
            {...styleOf(coupling)}
          />
        ))}
        {sites.map(({ at, sign, spin, name }) => (
          <circle
            cx={across(at)}
            cy={down(at)}
            r={radius * Math.sqrt(spin / largestSpin)}
            class={sign > 0 ? 'up' : sign < 0 ? 'down' : undefined}
          >
            {name !== undefined && <title>{name}</title>}
          </circle>
        ))}
      </svg>
      <figcaption>
        {caption}
        {hasKey && couplings.length <= MOST_NAMED && (
          <span class="couplings">
            {couplings.map((coupling) => (
              <span>
                <svg viewBox="0 0 20 8" aria-hidden="true">
                  <line x2="20" y1="4" y2="4" {...styleOf(coupling)} />
                </svg>
                <i>{namesOf(coupling).join(' = ') || 'J'}</i> = {formatNumber(coupling)}
              </span>
            ))}
          </span>
        )}
      </figcaption>
    </figure>
  );
}
