// The spin-wave velocity of the square lattice, from ten seconds of winding numbers.
import { measure } from '@magnon/definition';
import { velocity } from '@magnon/measurements';
// For the GPU, import from '@magnon/sampler-gpu/node' instead.
import { createEngine } from '@magnon/sampler-cpu/node';
import { formatEstimate } from '@magnon/statistics';

const engine = await createEngine();
try {
  const result = await measure(velocity, { method: 'winding', lattice: 'square', time: '10s' }, { engine });
  console.log(`c = ${formatEstimate(result.velocity)}`);
  for (const warning of result.warnings) console.warn(warning);
} finally {
  await engine.dispose();
}
