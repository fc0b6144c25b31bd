import { promisify } from 'node:util';
import { Client, credentials, Server, ServerCredentials, status } from '@grpc/grpc-js';
import { expect, onTestFinished, test } from 'vitest';
import { isTransient } from '../../packages/retry/dist/index.js';
import { closedPort, HOST } from './loopback.js';

const PATH = '/test.Service/Call';
const asIs = (bytes) => bytes;

async function serve(handler) {
  const server = new Server();
  onTestFinished(() => server.forceShutdown());
  server.register(PATH, handler, asIs, asIs, 'unary');
  return promisify(server.bindAsync).call(server, `${HOST}:0`, ServerCredentials.createInsecure());
}

function failureAt(port, options = {}) {
  const direct = { 'grpc.enable_http_proxy': 0 };
  const client = new Client(`ipv4:${HOST}:${port}`, credentials.createInsecure(), direct);
  onTestFinished(() => client.close());
  return new Promise((resolve) =>
    client.makeUnaryRequest(PATH, asIs, asIs, Buffer.of(), options, resolve),
  );
}

test.each([
  ['UNAVAILABLE', true],
  ['CANCELLED', false],
  ['INVALID_ARGUMENT', false],
  ['NOT_FOUND', false],
  ['UNAUTHENTICATED', false],
])('whether %s is transient: %s', async (name, transient) => {
  const error = await failureAt(await serve((_, respond) => respond({ code: status[name] })));
  expect([error.code, isTransient(error)]).toEqual([status[name], transient]);
});

test('a refused connection is transient', async () => {
  expect(await failureAt(await closedPort())).toSatisfy(isTransient);
});

test('a deadline that passed is transient', async () => {
  const error = await failureAt(await serve(() => {}), { deadline: Date.now() + 50 });
  expect([error.code, isTransient(error)]).toEqual([status.DEADLINE_EXCEEDED, true]);
});
