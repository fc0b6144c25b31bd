import { once } from 'node:events';
import { connect, createServer } from 'node:net';
import { KeyedResourcePool, ResourcePool } from '@weir/resource-pool';
import { expect, onTestFinished, test, vi } from 'vitest';

const HOST = '127.0.0.1';
const eventually = (check) => vi.waitFor(check, { timeout: 30_000, interval: 5 });

/** An echo server that counts its connections, and can drop them and restart. */
async function startServer(census = { open: 0, peak: 0, accepted: 0 }) {
  const sockets = new Set();
  const server = createServer((socket) => {
    sockets.add(socket);
    census.accepted++;
    census.peak = Math.max(census.peak, ++census.open);
    const forget = () => sockets.delete(socket) && census.open--;
    socket.on('end', forget).on('close', forget).on('error', forget).pipe(socket);
  });
  const listen = (port) => once(server.listen(port, HOST), 'listening');
  const drop = () => sockets.forEach((socket) => socket.destroy());
  const stop = () => new Promise((resolve) => drop(server.close(resolve)));
  await listen(0);
  const { port } = server.address();
  onTestFinished(stop);
  return { port, census, drop, stop, restart: () => listen(port) };
}

async function open(port) {
  const socket = connect(port, HOST).setEncoding('utf8');
  await once(socket, 'connect');
  return socket.on('error', () => {}).resume();
}

const hooks = {
  validate: (socket) => socket.readyState === 'open',
  // Waits for the server's goodbye, so that its count has gone down before the place is free.
  destroy: (socket) => socket.closed || once(socket.end(), 'close'),
  destroyTimeout: Infinity,
};

function poolFor(server, options) {
  const pool = new ResourcePool({ create: () => open(server.port), ...hooks, ...options });
  onTestFinished(() => pool.close());
  return pool;
}

async function echo(socket, text) {
  socket.write(text);
  return (await once(socket, 'data'))[0];
}

const texts = Array.from({ length: 60 }, (_, i) => `message ${i}`);
const echoAll = (pool) => Promise.all(texts.map((text) => pool.use((s) => echo(s, text))));

test('the server never sees more than max connections, and none after close', async () => {
  const server = await startServer();
  const pool = poolFor(server, { max: 3, maxUses: 5 });
  expect(await echoAll(pool)).toEqual(texts);
  await pool.close();
  expect(server.census.peak).toBeLessThanOrEqual(3);
  expect(server.census.accepted).toBeGreaterThanOrEqual(12);
  expect(server.census.open).toBe(0);
});

test('connections that the server dropped are replaced, and no caller notices', async () => {
  const server = await startServer();
  const pool = poolFor(server, { min: 3, max: 3 });
  const sockets = [];
  pool.on('create', ({ resource }) => sockets.push(resource));
  await pool.ready();
  await eventually(() => expect(server.census.open).toBe(3));
  server.drop();
  await Promise.all(sockets.map((socket) => once(socket, 'close')));
  expect(await echoAll(pool)).toEqual(texts);
  expect(pool.stats().destroyed).toBe(3);
});

test('callers wait out a restart, and one who cannot learns why', async () => {
  const server = await startServer();
  const pool = poolFor(server, { max: 2 });
  const socket = await pool.use(async (socket) => (await echo(socket, 'hi')) && socket);
  await Promise.all([server.stop(), once(socket, 'close')]);
  const refused = new Promise((resolve) => pool.on('error', resolve));
  const answers = echoAll(pool);
  await refused;
  await expect(pool.acquire({ timeout: 1 })).rejects.toMatchObject({
    name: 'TimeoutError',
    cause: { code: 'ECONNREFUSED' },
  });
  await server.restart();
  expect(await answers).toEqual(texts);
});

test('a shared connection that is discarded stays open for its other borrower', async () => {
  const server = await startServer();
  const pool = poolFor(server, { maxLeases: 2 });
  const [first, second] = await Promise.all([pool.acquire(), pool.acquire()]);
  first.destroy();
  expect(await echo(second.resource, 'still here')).toBe('still here');
  second.release();
  await eventually(() => expect(server.census).toMatchObject({ accepted: 1, open: 0 }));
});

test('four servers together never see more than the total max', async () => {
  const census = { open: 0, peak: 0, accepted: 0 };
  const servers = await Promise.all([1, 2, 3, 4].map(() => startServer(census)));
  const pool = new KeyedResourcePool({ create: open, ...hooks, max: 3, maxPerKey: 2 });
  const answers = await Promise.all(servers.map(({ port }) => echoAll(pool.get(port))));
  await pool.close();
  expect(answers).toEqual(Array(4).fill(texts));
  expect(census.peak).toBeLessThanOrEqual(3);
  expect(census.open).toBe(0);
});
