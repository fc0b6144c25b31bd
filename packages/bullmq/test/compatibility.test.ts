import { bullmqSource } from '@weir/bullmq';
import { createPostgresBackend, setDefaultBackendFactory } from 'bullmq';
import pg from 'pg';
import { expect, onTestFinished, test, vi } from 'vitest';

// A socket that does not exist, so a source that got as far as connecting would reach nothing.
const connection = { path: '/nonexistent/redis.sock' };

test('BullMQ 5 is refused at the start', async () => {
  vi.resetModules();
  vi.doMock('bullmq', () => import('bullmq-5'));
  onTestFinished(() => vi.doUnmock('bullmq'));
  const onVersion5 = await import('@weir/bullmq');
  expect(() => onVersion5.bullmqSource('queue', { connection })).toThrow(
    /^@weir\/bullmq needs bullmq 6\.7 or a later 6\.x\. The one installed has no Worker#createBackend/,
  );
});

test("BullMQ's PostgreSQL backend is refused at the start", () => {
  setDefaultBackendFactory(createPostgresBackend);
  onTestFinished(() => setDefaultBackendFactory(undefined));
  expect(() =>
    bullmqSource('queue', { connection: new pg.Pool({ host: '/nonexistent' }) }),
  ).toThrow(/needs the Redis backend .* PostgresQueueBackend#client$/);
});
