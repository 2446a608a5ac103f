// The spin-wave velocity of the square lattice, from ten seconds of winding numbers.
import { runMethod } from '@magnon/driver';
import { windingMethod } from '@magnon/measurements';
import { defineModel } from '@magnon/lattice';
// For the GPU, import from '@magnon/sampler-gpu/node' instead.
import { createEngine } from '@magnon/sampler-cpu/node';

const method = windingMethod({ modelAt: (size) => defineModel({ lattice: 'square', size }) });

const engine = await createEngine();
try {
  const { result } = await runMethod(method, engine, { budget: { seconds: 10 }, seed: 1 });
  const { mean, error, systematic = 0 } = result.velocity;
  console.log(`c = ${mean.toFixed(4)} ± ${Math.hypot(error, systematic).toFixed(4)}`);
  for (const warning of result.warnings) console.warn(warning);
} finally {
  await engine.dispose();
}
