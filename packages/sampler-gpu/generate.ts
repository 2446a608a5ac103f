import { mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';

// Joins the kernels into one module, and copies out of them what the host must agree on.

const SHARED_CONSTANTS = [
  ...['BLOCK_WIDTH', 'CHAIN_BYTES', 'THERMAL', 'POWER', 'EXPONENTIAL', 'STAGE_FUEL', 'LAG_FUEL'],
  ...['COUNTER_WORDS', 'WITNESS_ROW', 'NO_BIN', 'STRING_OVERFLOW', 'LOOPS_CUT_SHORT'],
];

const kernels = new URL('kernels/', import.meta.url);
const source = readdirSync(kernels)
  .filter((name) => name.endsWith('.wgsl'))
  .sort()
  .map((name) => `// ${name}\n${readFileSync(new URL(name, kernels), 'utf8')}`)
  .join('\n');

function find(pattern: string): string {
  const match = new RegExp(pattern, 'm').exec(source);
  if (!match) throw new Error(`Nothing in the kernels matches ${pattern}`);
  return match[1];
}

const fieldsOf = (struct: string): string =>
  JSON.stringify(find(`^struct ${struct} \\{([^}]*)\\}`).match(/(?<=^ {2})\w+(?=:)/gm));

const lines = [
  '// Written by generate.ts from kernels/*.wgsl.',
  ...SHARED_CONSTANTS.map((name) => `export const ${name} = ${find(`^const ${name} = (\\d+)u?;`)};`),
  `export const BLOCK_FIELDS = ${fieldsOf('Block')} as const;`,
  `export const PASSES = ${fieldsOf('Passes')} as const;`,
  `export const SOURCE: string = ${JSON.stringify(source)};`,
];
mkdirSync(new URL('src/generated', import.meta.url), { recursive: true });
writeFileSync(new URL('src/generated/kernel.ts', import.meta.url), `${lines.join('\n')}\n`);
