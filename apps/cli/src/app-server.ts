import { once } from 'node:events';
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { createServer, type IncomingMessage, type Server } from 'node:http';
import { extname, join, sep } from 'node:path';
import { fileURLToPath } from 'node:url';
import { InputError } from '@magnon/lattice';

/** The build puts the web app here. This file and the bundle's are both one folder below the package. */
const APP = fileURLToPath(new URL('../dist/app', import.meta.url));
const LOOPBACK = '127.0.0.1';
const PAGE = '/index.html';

const TYPES: Readonly<Record<string, string>> = {
  '.html': 'text/html; charset=utf-8',
  '.js': 'text/javascript; charset=utf-8',
  '.css': 'text/css; charset=utf-8',
  '.svg': 'image/svg+xml',
};

/** A page elsewhere can point a name of its own at this machine, but cannot send one of these. Any port may be a tunnel's. */
const OWN_HOST = /^(localhost|127\.0\.0\.1|\[::1\])(:\d+)?$/i;

interface Reply {
  readonly status: number;
  readonly type?: string;
  readonly body: string | Buffer;
}

/** The app's files by their addresses. They are read once, so no request ever leads to the disk. */
function readApp(folder: string): Map<string, Reply> {
  if (!existsSync(join(folder, PAGE)))
    throw new Error(`The web app is missing from ${folder}. In a checkout, run \`npm run build\`.`);
  const names = readdirSync(folder, { recursive: true, encoding: 'utf8' }).filter(
    (name) => extname(name) in TYPES,
  );
  return new Map(
    names.map((name) => [
      `/${name.replaceAll(sep, '/')}`,
      { status: 200, type: TYPES[extname(name)], body: readFileSync(join(folder, name)) },
    ]),
  );
}

function replyTo({ method, url = '', headers }: IncomingMessage, files: ReadonlyMap<string, Reply>): Reply {
  if (!OWN_HOST.test(headers.host ?? ''))
    return { status: 403, body: 'The app is served only as localhost.\n' };
  if (method !== 'GET' && method !== 'HEAD') return { status: 405, body: 'The app can only be read.\n' };
  const [path] = url.split('?');
  return files.get(path === '/' ? PAGE : path) ?? { status: 404, body: 'The app has no such file.\n' };
}

/** Serves the web app to this machine alone. Port 0 is any free one. */
export async function serveApp(port: number, folder = APP): Promise<Server> {
  const files = readApp(folder);
  // The page's own policy does not bind its workers, nor who may frame it. As a header it does.
  const [policy] = /default-src[^"]*/.exec(String(files.get(PAGE)?.body)) ?? [];
  const server = createServer((request, response) => {
    const { status, type = 'text/plain; charset=utf-8', body } = replyTo(request, files);
    response.writeHead(status, {
      Allow: 'GET, HEAD',
      'Cache-Control': 'no-cache',
      'Content-Security-Policy': [policy ?? [], "frame-ancestors 'none'"].flat().join('; '),
      'Content-Type': type,
      'X-Content-Type-Options': 'nosniff',
    });
    response.end(body);
  });
  await once(server.listen(port, LOOPBACK), 'listening').catch((error: NodeJS.ErrnoException) => {
    const cause = { EADDRINUSE: 'is in use', EACCES: 'is not open to this user' }[error.code ?? ''];
    if (!cause) throw error;
    throw new InputError(`Port ${port} ${cause}. Choose another with --port, or any free one with --port 0.`);
  });
  return server;
}
