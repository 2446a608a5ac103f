import { expose } from 'comlink';
import type { Request } from '../parameters.js';
import { checkRequest } from './check.js';
import { identifyFile } from './identify.js';
import type { Listener } from './run.js';
import type { Trace } from './view.js';

const stopping = new AbortController();

/**
 * All that would hold up the page. One worker lasts as long as the page, to check input and draw results. Each run gets
 * another, which can be ended at any moment.
 */
const services = {
  describeDevice: async () => (await import('./adapter.js')).describeDevice(),
  checkRequest,
  identifyFile,
  viewOf: async (json: string, trace: Trace, isLive: boolean) =>
    (await import('./view.js')).viewOf(json, trace, isLive),
  run: async (request: Request, listener: Listener) =>
    (await import('./run.js')).run(request, listener, stopping.signal),
  stop: () => stopping.abort(new Error('Stopped.')),
};

export type Services = typeof services;

expose(services);
