import { once } from 'node:events';
import { readFile } from 'node:fs/promises';
import { createServer, type IncomingMessage, type ServerResponse } from 'node:http';
import type { AddressInfo } from 'node:net';
import { setTimeout as sleep } from 'node:timers/promises';
import { RateLimiter } from '@weir/rate-limiter';

export type Behaviour = 'healthy' | 'slow' | 'throttling' | 'down';

const LATENCY = 30;
const SLOW_LATENCY = 1000;

/** A file server on loopback. */
export class Origin {
  /** Can be changed at any time. */
  behaviour: Behaviour;
  readonly counts = { served: 0, throttled: 0, dropped: 0 };
  /** Called after each file that it serves. */
  onServed: (() => void) | undefined;
  readonly #files: Map<string, string>;
  readonly #allowance = new RateLimiter({ limit: 25, interval: 1000 });
  readonly #server = createServer((request, response) => {
    this.#answer(request, response).catch(() => response.destroy());
  });

  /** `files` maps a URL path to a file on disk. */
  constructor(files: Map<string, string>, behaviour: Behaviour) {
    this.#files = files;
    this.behaviour = behaviour;
  }

  get url(): string {
    return `http://127.0.0.1:${(this.#server.address() as AddressInfo).port}`;
  }

  async listen(): Promise<this> {
    await once(this.#server.listen(0, '127.0.0.1'), 'listening');
    return this;
  }

  close(): void {
    this.#server.close().closeAllConnections();
  }

  async #answer(request: IncomingMessage, response: ServerResponse): Promise<void> {
    await sleep(this.behaviour === 'slow' ? SLOW_LATENCY : LATENCY);
    const file = this.#files.get(request.url!);
    if (this.behaviour === 'down') {
      this.counts.dropped++;
      response.destroy();
    } else if (this.behaviour === 'throttling' && !this.#allowance.tryAcquire()) {
      this.counts.throttled++;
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
