import { once } from 'node:events';
import { Agent, get, type IncomingMessage } from 'node:http';
import { text } from 'node:stream/consumers';
import { setTimeout as sleep } from 'node:timers/promises';
import { Semaphore } from '@weir/semaphore';
import { lehmer } from '../../loads/random.js';
import { createApp } from './program.js';

export interface SheddingTrial {
  /** The service behind the app runs this many calls at once, and queues the rest. */
  slots: number;
  serviceTime: number;
  /** Arrivals, as a multiple of what the service can do. */
  overload: number;
  warmUp: number;
  window: number;
}

export interface SheddingReading {
  /** The share of the service's time that went into answers which reached a client. */
  use: number;
  /** Milliseconds that each request took, by its status. */
  answered: number[];
  shed: number[];
}

/** Requests arrive at random, whatever became of earlier ones. Counts the replies within the window. */
export async function runShedding(trial: SheddingTrial): Promise<SheddingReading> {
  const { slots, serviceTime, overload, warmUp, window } = trial;
  const service = new Semaphore(slots);
  const app = createApp(() =>
    service.runExclusive(async () => {
      const begun = performance.now();
      await sleep(serviceTime);
      return String(performance.now() - begun);
    }),
  );
  // After a stall, the requests that fell due all connect at once.
  const url = `${await app.listen({ host: '127.0.0.1', port: 0, backlog: 4096 })}/search`;
  const agent = new Agent({ keepAlive: true });
  const reading: SheddingReading = { use: 0, answered: [], shed: [] };
  const opens = performance.now() + warmUp;
  const closes = opens + window;

  async function ask(): Promise<void> {
    const sentAt = performance.now();
    const [response] = (await once(get(url, { agent }), 'response')) as [IncomingMessage];
    const body = await text(response);
    const now = performance.now();
    const status = response.statusCode;
    if (status !== 200 && status !== 503) throw new Error(`The app answered ${status}: ${body}`);
    if (now < opens || now > closes) return;
    (status === 200 ? reading.answered : reading.shed).push(now - sentAt);
    if (status === 200) reading.use += Number(body) / (slots * window);
  }

  const random = lehmer(1);
  const meanGap = serviceTime / (slots * overload);
  const failures: unknown[] = [];
  const requests: Promise<unknown>[] = [];
  for (let due = performance.now(); due < closes; due -= Math.log(random()) * meanGap) {
    if (due > performance.now()) await sleep(due - performance.now());
    requests.push(ask().catch((error) => failures.push(error)));
  }
  await Promise.all(requests);
  agent.destroy();
  await app.close();
  if (failures.length > 0) throw failures[0];
  return reading;
}
