import { resolve } from 'node:path';
import { fileURLToPath } from 'node:url';
import { defaultClientConditions, type UserConfig } from 'vite';

/** What goes into the app, and where it is written. */
export interface AppOptions {
  /** The path of a module. Each definition that it exports gets a form beside the built-in ones. */
  readonly definitions?: string;
  /** The folder for the static files. Both paths start at the working directory. */
  readonly outDir: string;
  /** Export conditions beside Vite's own. */
  readonly conditions?: readonly string[];
}

/** The Vite configuration that builds the web app. Its files work from any folder of any static host. */
export const appConfig = ({ definitions, outDir, conditions = [] }: AppOptions): UserConfig => ({
  root: fileURLToPath(new URL('..', import.meta.url)),
  base: './',
  resolve: {
    alias: definitions ? { '#more': resolve(definitions) } : {},
    conditions: [...conditions, ...defaultClientConditions],
  },
  oxc: { jsx: { runtime: 'automatic', importSource: 'preact' } },
  // In one file, a worker starts with one request, and is run once even where a chunk would import it again.
  worker: { format: 'es', rolldownOptions: { output: { codeSplitting: false } } },
  build: {
    outDir: resolve(outDir),
    // The folder is the user's, and may hold other files.
    emptyOutDir: false,
    modulePreload: false,
    reportCompressedSize: false,
    chunkSizeWarningLimit: 2000,
  },
});
