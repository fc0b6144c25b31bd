// The real client, against a server that speaks just enough of the protocol to fail on cue.
import { createServer } from 'node:net';
import pg from 'pg';
import { describe, expect, test } from 'vitest';
import { isTransient } from '../../packages/retry/dist/index.js';
import { failureOf, HOST, listen } from './loopback.js';

/** A message is its type, its length with these four bytes, and its body. */
function message(type, body) {
  const bytes = Buffer.from(`${type}....${body}`);
  bytes.writeInt32BE(bytes.length - 1, 1);
  return bytes;
}

const READY = Buffer.concat([message('R', '\0\0\0\0'), message('Z', 'I')]);
const fatal = (code) => (socket) => socket.end(message('E', `SFATAL\0C${code}\0MRefused\0\0`));

async function serve(onStartup) {
  const port = await listen(createServer((socket) => socket.once('data', () => onStartup(socket))));
  return { host: HOST, port, user: 'dummy', password: 'dummy', ssl: false };
}

const connectors = {
  Client: async (config) => {
    const client = new pg.Client(config).on('error', () => {});
    await client.connect();
    return client.query('select 1');
  },
  Pool: (config) => new pg.Pool(config).query('select 1'),
};

describe.each(Object.entries(connectors))('a %s', (_, query) => {
  test.each([
    ['57P03', 'starting up', true],
    ['57P01', 'shutting down', true],
    ['53300', 'too many connections', true],
    ['28P01', 'a wrong password', false],
    ['3D000', 'no such database', false],
  ])('whether %s (%s) is transient: %s', async (code, _, transient) => {
    const error = await failureOf(query(await serve(fatal(code))));
    expect([error.code, isTransient(error)]).toEqual([code, transient]);
  });

  test('a connection that ends in a query is transient', async () => {
    const config = await serve((socket) => socket.once('data', () => socket.end()).write(READY));
    expect(await failureOf(query(config))).toSatisfy(isTransient);
  });

  test('a timeout on connecting is transient', async () => {
    const config = { ...(await serve(() => {})), connectionTimeoutMillis: 50 };
    expect(await failureOf(query(config))).toSatisfy(isTransient);
  });
});

test("a timeout in a pool's queue is transient", async () => {
  const config = await serve((socket) => socket.write(READY));
  const pool = new pg.Pool({ ...config, max: 1 });
  const client = await pool.connect();
  pool.options.connectionTimeoutMillis = 50;
  expect(await failureOf(pool.connect())).toSatisfy(isTransient);
  client.release(true);
});

test('a query that the caller ends is not transient', async () => {
  const client = new pg.Client(await serve((socket) => socket.write(READY)));
  await client.connect();
  const error = failureOf(client.query('select 1'));
  await client.end();
  expect(await error).not.toSatisfy(isTransient);
});
