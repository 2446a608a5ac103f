import { existsSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { chromium } from 'playwright-core';

const NAMES = ['chromium', 'chromium-browser', 'google-chrome', 'google-chrome-stable'];

/** Starts headless Chromium, with WebGPU on its own SwiftShader. It is CHROMIUM_PATH, or else the one on the PATH. */
export function launchChromium(args = ['--enable-unsafe-webgpu']) {
  const folders = (process.env.PATH ?? '').split(delimiter);
  const executablePath =
    process.env.CHROMIUM_PATH ??
    NAMES.flatMap((name) => folders.map((folder) => join(folder, name))).find((path) => existsSync(path));
  if (!executablePath) throw new Error('These tests need Chromium. Install it, or set CHROMIUM_PATH.');
  return chromium.launch({ executablePath, args });
}
