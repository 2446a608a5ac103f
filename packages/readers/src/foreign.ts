import { errorAt } from './file.js';
import { FORM } from './graph/columns.js';

/** Well-known formats of lattices that are not read, by what their files start with. */
const FORMATS: Readonly<Record<string, RegExp>> = {
  "HPhi's list of exchange terms, each J(S⁺S⁻ + S⁻S⁺), which here is a bond with 2J and Δ = 0":
    /^[ #%!/]*NExchange +\d/im,
  "one of HPhi's lists of terms": /^[ #%!/]*N(Hund|Ising|CoulombInter|PairLift|InterAll|Transfer) +\d/im,
  GraphML: /^ *<graphml\b/m,
  "a lattice in ALPS's XML": /^ *<(LATTICES|LATTICEGRAPH|GRAPH)\b/m,
  'a lattice of DSQSS': /^ *<LATTICE>|^directions *\n *\d+ *(#.*)?$/m,
  XML: /^ *<(\?xml|gexf)\b/m,
  'a graph in GML, DOT or Pajek': /^ *((strict )?(di)?graph\b[\w" ]*\s*[[{] *$|\*vertices +\d)/im,
};

/** Throws if the start of a lattice file is that of another program's format. */
export function refuseForeign(path: string, head: string): void {
  const name = Object.keys(FORMATS).find((each) => FORMATS[each].test(head));
  if (name)
    throw errorAt(
      path,
      undefined,
      `This is ${name}. magnon reads a unit cell in TOML, or an edge list. ${FORM}`,
    );
}
