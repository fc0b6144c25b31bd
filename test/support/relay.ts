import { once } from 'node:events';
import { connect, createServer } from 'node:net';
import { onTestFinished } from 'vitest';

/** A relay in front of a server, whose `mode` can be 'pass', 'refuse' or 'silent'. */
export async function startRelay(port) {
  const sockets = new Set();
  const relay = {
    mode: 'pass',
    /** Ends the connection in place of passing on a reply for which this gives true. */
    loseReply: () => false,
    /** The same, for a request. */
    loseRequest: () => false,
    cut(mode) {
      relay.mode = mode;
      for (const socket of sockets) socket.destroy();
    },
  };
  const server = createServer({ noDelay: true }, (client) => {
    if (relay.mode === 'refuse') return client.destroy();
    const upstream = connect({ port, host: '127.0.0.1', noDelay: true });
    for (const socket of [client, upstream]) {
      sockets.add(socket);
      socket.on('error', () => {});
      socket.on('close', () => [client, upstream].forEach((end) => end.destroy()));
    }
    client.on('data', (data) => {
      if (relay.loseRequest(String(data))) client.destroy();
      else if (relay.mode === 'pass') upstream.write(data);
    });
    upstream.on('data', (data) =>
      relay.loseReply(String(data)) ? client.destroy() : client.write(data),
    );
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  onTestFinished(() => {
    relay.cut('refuse');
    server.close();
  });
  return Object.assign(relay, { uri: `redis://127.0.0.1:${server.address().port}` });
}
