// Measures sections of docs/validation.md, stores their figures in tools/validation/records, and writes the page.
//
//   npm run validate -- [NAME…] [--threads N] [--scale X]
//
// With no name it lists the sections. It fails if a figure is outside its limit, which the page then shows.
// --scale multiplies the budgets, for a quick trial or a stricter check, and stores nothing. The sections `busy` and
// `critical-errors` run scripts with fixed budgets.
import { execFileSync } from 'node:child_process';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { availableParallelism, cpus, loadavg, tmpdir } from 'node:os';
import { join, sep } from 'node:path';
import { fileURLToPath } from 'node:url';
import { parseArgs } from 'node:util';
import { createCpuEngine } from '@magnon/sampler-cpu/node';
import { format, resolveConfig } from 'prettier';
import { start } from './jobs/magnon.js';
import { recordFile, rowText, sections, validationPage } from './validation/page.js';
import type { Measured, Row, Section } from './validation/section.js';

const PAGE = 'docs/validation.md';
const cores = availableParallelism();

process.chdir(fileURLToPath(new URL('..', import.meta.url)));
const { values, positionals: names } = parseArgs({
  allowPositionals: true,
  options: { threads: { type: 'string', default: String(cores) }, scale: { type: 'string', default: '1' } },
});
const [threads, scale] = [Number(values.threads), Number(values.scale)];

function refuse(message: string): never {
  console.error(message);
  process.exit(2);
}

/** The commit that is measured. The records and the page may differ from it, since they change no figure. */
function commitOf(): string {
  const git = (...words: string[]) => execFileSync('git', words, { encoding: 'utf8' }).trim();
  const changes = git('status', '--porcelain', '--', '.', ':!*.md', ':!tools/validation/records');
  return git('rev-parse', '--short', 'HEAD') + (changes && ' with uncommitted changes');
}

async function measure(section: Section): Promise<Measured> {
  const [commit, began] = [commitOf(), performance.now()];
  const engine = createCpuEngine({ threads });
  const scratch = mkdtempSync(join(tmpdir(), 'magnon-validate-'));
  const commands: string[] = [];
  const rows: Row[] = [];
  async function magnon<Result>(line: string): Promise<Result> {
    commands.push(`magnon ${line.replace(scratch + sep, '')}`);
    const output = await start(...`${line} --engine cpu --threads ${threads} --json`.split(' ')).output;
    if (output === undefined) throw new Error(`magnon ${line} was killed.`);
    return JSON.parse(output);
  }
  const scaled = (budget: number) => Math.ceil(scale * budget);
  try {
    for await (const row of section.measure({ engine, scaled, magnon, scratch })) {
      console.log(rowText(row));
      rows.push(row);
    }
  } finally {
    rmSync(scratch, { recursive: true });
    await engine.dispose();
  }
  if (rows.length === 0) throw new Error(`The section ${section.name} measured nothing.`);
  const machine =
    `${threads} of ${cores} cores (${cpus()[0].model}) with Node ${process.versions.node}, ` +
    `at a load average of ${loadavg()[0].toFixed(1)}`;
  const seconds = Math.round((performance.now() - began) / 1000);
  return { commit, machine, seconds, commands, header: section.header, rows };
}

async function store(name: string, record: Measured): Promise<void> {
  const filepath = fileURLToPath(recordFile(name));
  writeFileSync(
    filepath,
    await format(JSON.stringify(record), { ...(await resolveConfig(filepath)), filepath }),
  );
  writeFileSync(PAGE, validationPage());
}

const list = sections
  .map(({ name, title, minutes, idle }) => {
    const cost = `${String(minutes).padStart(3)} min on ${idle ? 'two idle cores' : 'one core'}`;
    return `${name.padEnd(16)}${cost.padEnd(27)}${title}`;
  })
  .join('\n');
if (!(Number.isInteger(threads) && threads >= 1 && Number.isFinite(scale) && scale > 0))
  refuse('--threads takes a whole number of at least 1, and --scale a number above 0.');
const chosen = names.map(
  (name) => sections.find((each) => each.name === name) ?? refuse(`There is no section ${name}.\n${list}`),
);

if (chosen.length === 0) console.log(list);
for (const section of chosen) {
  console.log(`${section.title}: ${section.header.join(' | ')} | Within the limit`);
  const record = await measure(section);
  if (record.rows.some(({ passed }) => passed === false)) process.exitCode = 1;
  if (scale === 1) await store(section.name, record);
}
