import { documentOf, outputParameters } from '@magnon/definition';
import { formatBytes } from '@magnon/engine';
import { formatTable } from '@magnon/report/text';
import type { AdapterListing } from '@magnon/sampler-gpu/node';
import { defineCommand, ExitStatus } from '../command.js';
import { printResult } from '../print.js';

/** This machine's adapters. If there are none, the warning says what to install. */
export async function findAdapters(): Promise<{ adapters: AdapterListing[]; warnings: string[] }> {
  const { explainNoAdapter, listAdapters } = await import('@magnon/sampler-gpu/node');
  const { DeviceError } = await import('@magnon/sampler-gpu');
  try {
    const adapters = await listAdapters();
    return { adapters, warnings: adapters.length > 0 ? [] : [explainNoAdapter()] };
  } catch (error) {
    if (error instanceof DeviceError) return { adapters: [], warnings: [error.message] };
    throw error;
  }
}

function describe(adapters: readonly AdapterListing[]): string {
  if (adapters.length === 0) return 'No GPU adapters. The CPU engine needs none.';
  const table = formatTable(
    ['Device', 'Name', 'Kind', 'Backend', 'Largest buffer', 'Largest binding', 'Workgroups', 'Driver'],
    adapters.map(({ index, name, software, backend, limits, driver }) => [
      index,
      name,
      software ? 'software' : 'hardware',
      backend,
      formatBytes(limits.maxBufferSize),
      formatBytes(limits.maxStorageBufferBindingSize),
      limits.maxComputeWorkgroupsPerDimension,
      driver,
    ]),
  );
  return `${table}\n\nChoose one with --device. --engine auto never takes a software adapter.`;
}

export const devices = defineCommand({
  name: 'devices',
  summary: 'List the GPU adapters, with their limits and whether each is software.',
  examples: ['magnon devices', 'magnon devices --json'],
  parameters: { json: outputParameters.json },
  async run({ json }) {
    const found = await findAdapters();
    printResult(documentOf('devices', {}, found), describe(found.adapters), json);
    return ExitStatus.done;
  },
});
