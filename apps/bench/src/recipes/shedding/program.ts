import { adaptive, Pool, TimeoutError } from '@weir/pool';
import Fastify, { type FastifyInstance } from 'fastify';

export function createApp(search: (signal: AbortSignal) => Promise<string>): FastifyInstance {
  const pool = new Pool({ maxWorkers: 500, scaling: adaptive(), order: 'lifo', queueTimeout: 100 });

  return Fastify().get('/search', async (_request, reply) => {
    const client = new AbortController();
    reply.raw.on('close', () => client.abort());
    try {
      return await pool.run(({ signal }) => search(signal), { signal: client.signal });
    } catch (error) {
      if (!(error instanceof TimeoutError)) throw error;
      return reply.code(503).header('retry-after', 1).send('Busy');
    }
  });
}
