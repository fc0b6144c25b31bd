import { once } from 'node:events';
import { Agent, createServer, get } from 'node:http';
import type { AddressInfo } from 'node:net';
import { setTimeout as sleep } from 'node:timers/promises';
import { forEach, Pool, type ScalingPolicy } from '@weir/pool';
import { randomFrom } from './distributions.js';
import { type Clock, type Reading, Service } from './service.js';
import type { Phase } from './scenario.js';

/** The platform's clock and timers, whether real or fake. */
export const timerClock: Clock = {
  get now() {
    return performance.now();
  },
  after: (delay, action) => void setTimeout(action, delay),
};

/** Gives a real `Pool` endless requests to a real HTTP server, and one reading for each phase. */
export async function overLoopback(scaling: ScalingPolicy, phases: Phase[]): Promise<Reading[]> {
  const service = new Service(phases[0]!, timerClock, randomFrom(1));
  const server = createServer((_, response) =>
    service.call((reply) => response.writeHead(reply === 'served' ? 200 : 503).end()),
  );
  await once(server.listen(0, '127.0.0.1'), 'listening');
  const { port } = server.address() as AddressInfo;
  const agent = new Agent({ keepAlive: true });
  const request = (): Promise<void> =>
    new Promise((resolve, reject) => {
      get({ host: '127.0.0.1', port, agent }, (response) => {
        response.resume().on('end', () => {
          if (response.statusCode === 200) resolve();
          else reject(new Error(`HTTP ${response.statusCode}`));
        });
      }).on('error', reject);
    });

  const pool = new Pool({ maxWorkers: 500, scaling });
  let finished = false;
  function* demand(): Generator<void> {
    while (!finished) yield;
  }
  const measure = async (): Promise<Reading[]> => {
    const readings: Reading[] = [];
    for (const phase of phases) {
      const { serviceTime, settle = 100, measure = 100 } = phase;
      service.change(phase);
      await sleep(settle * serviceTime);
      service.read();
      await sleep(measure * serviceTime);
      readings.push(service.read());
    }
    finished = true;
    return readings;
  };

  try {
    // A refused request is tried again, as a client of such a service would.
    const retry = { retries: 1000, backoff: 0 };
    return (await Promise.all([measure(), forEach(demand(), request, { pool, retry })]))[0];
  } finally {
    await pool.close();
    agent.destroy();
    server.close();
  }
}
