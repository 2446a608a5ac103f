import { once } from 'node:events';
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { request } from 'node:http';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { text } from 'node:stream/consumers';
import { afterAll, beforeAll, expect, onTestFinished, test } from 'vitest';
import { serveApp } from '../src/app-server.js';
import { isPosix, magnon, startMagnon } from './magnon.js';

const scratch = mkdtempSync(join(tmpdir(), 'magnon-serve-'));
const app = join(scratch, 'app');
const PAGE = `<meta http-equiv="Content-Security-Policy" content="default-src 'none'">`;
let server;

beforeAll(async () => {
  mkdirSync(join(app, 'assets'), { recursive: true });
  writeFileSync(join(app, 'index.html'), PAGE);
  writeFileSync(join(app, 'assets/main.js'), 'own');
  writeFileSync(join(scratch, 'beside.js'), 'private');
  server = await serveApp(0, app);
});

afterAll(() => {
  server?.close();
  rmSync(scratch, { recursive: true });
});

/** Unlike `fetch`, this sends a path and a Host as they are. */
async function ask(path, options = {}) {
  const { port } = server.address();
  const [response] = await once(
    request({ host: '127.0.0.1', port, path, agent: false, ...options }).end(),
    'response',
  );
  return { status: response.statusCode, headers: response.headers, body: await text(response) };
}

test("it listens on loopback alone, and gives the app's files with their types and the page's policy", async () => {
  expect(server.address().address).toBe('127.0.0.1');
  expect(await ask('/?from=bookmark')).toMatchObject({ status: 200, body: PAGE });
  expect(await ask('/assets/main.js', { headers: { host: 'localhost:9000' } })).toMatchObject({
    body: 'own',
    headers: {
      'content-type': 'text/javascript; charset=utf-8',
      'content-security-policy': "default-src 'none'; frame-ancestors 'none'",
    },
  });
  expect(await ask('/', { method: 'HEAD' })).toMatchObject({ status: 200, body: '' });
});

test.each([
  '/../beside.js',
  '/assets/../../beside.js',
  '/%2e%2e/beside.js',
  '/..%2fbeside.js',
  '/%252e%252e/beside.js',
  '/..\\beside.js',
  `/${join(scratch, 'beside.js').replaceAll(' ', '%20')}`,
  '/assets/',
  '/assets/main.js%00',
  '/%',
])('%s is not found', async (path) => {
  expect(await ask(path)).toMatchObject({ status: 404, body: 'The app has no such file.\n' });
});

test.each(['POST', 'PUT', 'DELETE', 'OPTIONS'])('%s is refused', async (method) => {
  expect(await ask('/', { method })).toMatchObject({ status: 405, headers: { allow: 'GET, HEAD' } });
});

test.each(['other.test', 'localhost.other.test', '127.0.0.1.other.test:80'])(
  'the host %s is refused',
  async (host) => {
    expect((await ask('/', { headers: { host } })).status).toBe(403);
  },
);

test('a missing app is explained', async () => {
  await expect(serveApp(0, scratch)).rejects.toThrow('npm run build');
});

test('the command serves the built app, refuses a port that is taken, and ends on a signal', async () => {
  const { child, done } = startMagnon('serve --port 0');
  onTestFinished(() => child.kill());
  const [line] = await Promise.race([once(child.stdout, 'data'), done.then(({ stderr }) => [stderr])]);
  expect(line).toMatch(/^Open http:\/\/127\.0\.0\.1:\d+\/ /);
  const url = new URL(line.split(' ')[1]);
  expect(await (await fetch(url)).text()).toContain('<title>magnon</title>');
  expect(await magnon(`serve --port ${url.port}`)).toMatchObject({
    status: 2,
    stderr: expect.stringContaining(`Port ${url.port} is in use. Choose another with --port`),
  });
  child.kill('SIGINT');
  if (isPosix) expect((await done).status).toBe(0);
});
