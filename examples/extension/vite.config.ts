import { appConfig } from '@magnon/web';

export default appConfig({ definitions: 'wilson.ts', outDir: 'dist' });
