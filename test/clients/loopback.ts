import { once } from 'node:events';
import { createServer } from 'node:net';
import { onTestFinished } from 'vitest';

export const HOST = '127.0.0.1';

/** Puts a server on loopback until the end of the test, and gives its port. */
export async function listen(server) {
  const sockets = new Set();
  server.on('connection', (socket) => sockets.add(socket.on('error', () => {})));
  onTestFinished(() => {
    server.close();
    for (const socket of sockets) socket.destroy();
  });
  await once(server.listen(0, HOST), 'listening');
  return server.address().port;
}

/** A port that refuses connections. */
export async function closedPort() {
  const server = createServer();
  const port = await listen(server);
  await once(server.close(), 'close');
  return port;
}

/** What a call that must fail rejects with. */
export const failureOf = (call) =>
  call.then(
    () => Promise.reject(new Error('The call succeeded')),
    (error) => error,
  );
