import { fileURLToPath } from 'node:url';
import reference from './models.json' with { type: 'json' };

/** A row's flags as the input of a measurement, with the path of its lattice file made whole. */
function inputOf(flags: string): Record<string, string> {
  const input = Object.fromEntries([...flags.matchAll(/--(\w+) (\S+)/g)].map(([, key, value]) => [key, value]));
  const isFile = input.lattice.includes('/');
  return isFile ? { ...input, lattice: fileURLToPath(new URL(input.lattice, import.meta.url)) } : input;
}

const withInput = <Row extends { flags: string }>(row: Row) => ({ ...row, input: inputOf(row.flags) });

/** The rows of models.json, each with its `input`. */
export const thermalRows = reference.thermal.map(withInput);
export const groundRows = reference.ground.map(withInput);
