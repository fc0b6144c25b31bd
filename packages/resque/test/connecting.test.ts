import { execFileSync } from 'node:child_process';
import { mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { inspect } from 'node:util';
import { RedisError, ResqueClient, ResqueWorker } from '@weir/resque';
import { afterAll, expect } from 'vitest';
import { freePort } from '../../../test/support/redis.js';
import { startCommand, test, useRedis } from './support.js';

let folder, cert, socket, tlsUri;

const redis = useRedis(async () => {
  folder = mkdtempSync(join(tmpdir(), 'weir-tls-'));
  const key = join(folder, 'key.pem');
  [cert, socket] = [join(folder, 'cert.pem'), join(folder, 'redis.sock')];
  const request =
    'req -x509 -newkey rsa:2048 -nodes -subj /CN=test -addext subjectAltName=IP:127.0.0.1';
  execFileSync('openssl', [...request.split(' '), '-keyout', key, '-out', cert], { stdio: 'pipe' });
  const tlsPort = await freePort();
  tlsUri = `rediss://:s3cret%2F@127.0.0.1:${tlsPort}`;
  return {
    password: 's3cret/',
    args: [
      ...['--unixsocket', socket, '--tls-port', String(tlsPort), '--tls-auth-clients', 'no'],
      ...['--tls-cert-file', cert, '--tls-key-file', key],
    ],
  };
});
afterAll(() => folder && rmSync(folder, { recursive: true }));

async function runOneJob(...flags) {
  await redis.push('q', 'Echo', [1]);
  // Database 9 is empty, so the job runs only if -uri wins over the variable.
  const run = startCommand(`${redis.uri}/9`, [
    'jobs.js',
    '-queues=q',
    '-exit-on-complete',
    ...flags,
  ]);
  return { code: await run.ended, stdout: run.stdout, stderr: run.stderr };
}
const ran = { code: 0, stdout: 'done 1\n', stderr: '' };

test('the command works over a unix socket', async () => {
  expect(await runOneJob(`-uri=unix://:s3cret%2F@${socket}`)).toEqual(ran);
});

test('the command works over TLS, with -tls-cert or -insecure-tls', async () => {
  expect(await runOneJob('-uri', tlsUri, '-tls-cert', cert)).toEqual(ran);
  expect(await runOneJob('-uri', tlsUri, '-insecure-tls')).toEqual(ran);
});

test('a certificate that is not trusted is refused, and so is a file that holds none', async () => {
  const untrusted = await runOneJob('-uri', tlsUri);
  expect(untrusted).toMatchObject({
    code: 1,
    stderr: expect.stringMatching(/self.signed certificate/),
  });
  expect(untrusted.stderr).not.toContain('s3cret');
  expect(await runOneJob('-uri', tlsUri, '-tls-cert=jobs.js')).toMatchObject({
    code: 2,
    stderr: expect.stringContaining('-tls-cert must be a PEM certificate'),
  });
});

test("the client takes TLS options, and a user's name", async () => {
  await redis.cli('acl', 'setuser', 'app', 'on', '>pw', '~resque:*', '+@all');
  const uri = tlsUri.replace(':s3cret%2F', 'app:pw');
  await using client = new ResqueClient({ uri, tls: { ca: readFileSync(cert) } });
  await client.enqueue('q', 'Job');
  expect(await redis.queued('q')).toHaveLength(1);
});

test.for([ResqueClient, ResqueWorker])('a URI in place of the options is not shown', (Class) => {
  expect(() => new Class(redis.uri)).toThrow(/ options must be .* \{ uri \}, got a string$/);
});

test.for([
  ['a wrong password', () => redis.uri.replace('%2F', ''), /refused the login: WRONGPASS/, false],
  ['no password', () => `redis://127.0.0.1:${redis.port}`, /refused the login: NOAUTH/, false],
  ['a missing database', () => `${redis.uri}/99`, /DB index is out of range/, false],
  ['a missing socket', () => `unix://:s3cret@${socket}x`, /Cannot reach Redis at .*ENOENT/, true],
])('%s gives a clear error that holds no password', async ([, uri, message, retryable]) => {
  await using client = new ResqueClient({ uri: uri() });
  const worker = redis.worker({ uri: uri(), jobs: {} });
  for (const call of [() => client.enqueue('q', 'Job'), () => worker.work()]) {
    const error = await call().catch((error) => error);
    expect(error).toBeInstanceOf(RedisError);
    expect(error).toMatchObject({ message: expect.stringMatching(message), retryable });
    expect(inspect(error, { depth: null, showHidden: true })).not.toContain('s3cret');
  }
  await worker.close();
  expect(await redis.keys()).toEqual([]);
});
