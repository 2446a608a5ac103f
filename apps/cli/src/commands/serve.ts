import { once } from 'node:events';
import type { AddressInfo } from 'node:net';
import { parameter, types } from '@magnon/definition';
import { defineCommand, ExitStatus } from '../command.js';

export const serve = defineCommand({
  name: 'serve',
  summary: 'Serve the web app, which runs measurements in a browser, to this machine alone.',
  examples: ['magnon serve', 'magnon serve --port 0'],
  parameters: {
    port: parameter(types.integer(0, 65535), 'the port on the loopback address; 0 is any free one', {
      default: '8642',
    }),
  },
  async run({ port }) {
    const server = await (await import('../app-server.js')).serveApp(port);
    const stopped = Promise.race(['SIGINT', 'SIGTERM'].map((signal) => once(process, signal)));
    const { address, port: chosen } = server.address() as AddressInfo;
    process.stdout.write(`Open http://${address}:${chosen}/ in a browser. Ctrl-C stops the server.\n`);
    await stopped;
    server.close().closeAllConnections();
    return ExitStatus.done;
  },
});
