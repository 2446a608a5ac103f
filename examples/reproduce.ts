// One result of the paper beside ours, as `magnon reproduce --only chain-12-fit --time 3s` gives it.
import { measure } from '@magnon/definition';
import { reproduce } from '@magnon/measurements';
import { createCpuEngine } from '@magnon/sampler-cpu/node';
import { formatEstimate } from '@magnon/statistics';

const engine = createCpuEngine();
try {
  const { rows } = await measure(reproduce, { only: ['chain-12-fit'], time: '3s' }, { engine });
  for (const { name, paper, value, verdict } of rows)
    console.log(`${name}: ${value ? formatEstimate(value) : 'no value'} for ${paper.mean}, ${verdict}`);
} finally {
  await engine.dispose();
}
