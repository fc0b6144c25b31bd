import { once } from 'node:events';
import { readFile } from 'node:fs/promises';
import { createServer, type IncomingMessage, type ServerResponse } from 'node:http';
import type { AddressInfo } from 'node:net';
import { setTimeout as sleep } from 'node:timers/promises';
import { RateLimiter } from '@weir/rate-limiter';
import { Semaphore } from '@weir/semaphore';

export type Behaviour = 'healthy' | 'slow' | 'throttling' | 'crowded' | 'down';

const SLOWDOWN = 5;
/** A throttling origin serves this many requests a second, and a crowded one this many at once. */
export const QUOTA = 25;
export const SEATS = 2;

/** A file server on loopback. */
export class Origin {
  /** Set by `listen`. */
  url = '';
  /** Can be changed at any time. */
  behaviour: Behaviour;
  readonly counts = { served: 0, refused: 0, dropped: 0 };
  /** Called after each file that it serves. */
  onServed: (() => void) | undefined;
  readonly #files: Map<string, string>;
  readonly #latency: number;
  readonly #allowance = new RateLimiter({ limit: QUOTA, interval: 1000 });
  readonly #seats = new Semaphore(SEATS);
  readonly #server = createServer((request, response) => {
    this.#answer(request, response).catch(() => response.destroy());
  });

  /** `files` maps a URL path to a file on disk. `latency` is the mean time to answer. */
  constructor(files: Map<string, string>, behaviour: Behaviour, latency = 30) {
    this.#latency = latency;
    this.#files = files;
    this.behaviour = behaviour;
  }

  async listen(): Promise<this> {
    await once(this.#server.listen(0, '127.0.0.1'), 'listening');
    this.url = `http://127.0.0.1:${(this.#server.address() as AddressInfo).port}`;
    return this;
  }

  close(): void {
    this.#server.close().closeAllConnections();
  }

  async #answer(request: IncomingMessage, response: ServerResponse): Promise<void> {
    const seat = this.#seats.tryAcquire();
    if (this.behaviour === 'crowded' && !seat) {
      this.counts.refused++;
      return void response.writeHead(503).end();
    }
    const latency = this.#latency * (this.behaviour === 'slow' ? SLOWDOWN : 1);
    await sleep(latency * (0.75 + Math.random() / 2));
    seat?.release();
    const file = this.#files.get(request.url!);
    if (this.behaviour === 'down') {
      this.counts.dropped++;
      response.destroy();
    } else if (this.behaviour === 'throttling' && !this.#allowance.tryAcquire()) {
      this.counts.refused++;
      response.writeHead(429, { 'retry-after': '1' }).end();
    } else if (file === undefined) {
      response.writeHead(404).end();
    } else {
      response.end(await readFile(file));
      this.counts.served++;
      this.onServed?.();
    }
  }
}
