import { defineConfig } from 'vitest/config';

export default defineConfig({
  ssr: { resolve: { conditions: ['@magnon/source'] } },
  test: {
    include: ['tests/llvmpipe/*.test.ts'],
    pool: 'forks',
    // With no Vulkan driver, the engine turns to OpenGL ES.
    env: {
      EGL_PLATFORM: 'surfaceless',
      LIBGL_ALWAYS_SOFTWARE: '1',
      VK_ICD_FILENAMES: 'none',
      VK_DRIVER_FILES: 'none',
    },
    testTimeout: 180_000,
    hookTimeout: 180_000,
  },
});
