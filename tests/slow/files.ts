/** The tests that start many processes or compile many shaders. `npm run test:slow` runs them, also in CI. */
export const SLOW_TESTS = [
  'apps/cli/test/{gap,gpu,jobs,models,order,output,signals,thermo,devices/gpu}.test.ts',
  'packages/{campaign/test/critical,measurements/test/commands/critical/definition}.test.ts',
  'packages/sampler-gpu/test/{digests,faults,limits,tuning}.test.ts',
  'packages/hardware/test/busy.test.ts',
  'tests/{conformance/gpu-teams,docs/readmes,physics/gpu}.test.ts',
];
