import { once } from 'node:events';
import { createServer, type IncomingMessage, type ServerResponse } from 'node:http';
import type { AddressInfo } from 'node:net';
import type { Behaviour, Origin } from '../demo/origin.js';
import type { Fetcher } from '../engine/fetcher.js';
import { type Assets, loadAssets } from './assets.js';
import { isAllowed, SECURITY_HEADERS } from './guard.js';
import { Monitor } from './monitor.js';

const TICK = 500;
/** How long the exit waits for tabs to take the last snapshot. */
const FAREWELL = 250;
const BEHAVIOURS: Behaviour[] = ['slow', 'throttling', 'down', 'healthy'];

/** Serves the page on loopback, and sends each open tab a snapshot at every tick. */
export class Dashboard {
  /** The origins that get buttons, by name. */
  readonly origins = new Map<string, Origin>();
  readonly #assets: Assets;
  readonly #server = createServer((request, response) => this.#answer(request, response));
  readonly #tabs = new Set<ServerResponse>();
  #monitor: Monitor | undefined;
  #timer: NodeJS.Timeout | undefined;

  static async open(port: number, pageFolder: URL): Promise<Dashboard> {
    const dashboard = new Dashboard(await loadAssets(pageFolder));
    await once(dashboard.#server.listen(port, '127.0.0.1'), 'listening');
    return dashboard;
  }

  private constructor(assets: Assets) {
    this.#assets = assets;
  }

  get url(): string {
    return `http://127.0.0.1:${(this.#server.address() as AddressInfo).port}/`;
  }

  watch(fetcher: Fetcher): void {
    const { history } = (this.#monitor = new Monitor(fetcher, this.origins));
    this.#timer = setInterval(() => {
      history.tick();
      this.#send(this.#tabs);
    }, TICK);
  }

  async close(): Promise<void> {
    clearInterval(this.#timer);
    this.#monitor?.history.tick();
    this.#send(this.#tabs, true);
    for (const tab of this.#tabs) tab.end();
    const timer = setTimeout(() => this.#server.closeAllConnections(), FAREWELL);
    await once(this.#server.close(), 'close');
    clearTimeout(timer);
  }

  #send(tabs: Iterable<ServerResponse>, finished = false): void {
    // A tab that has not taken the snapshot before misses this one, so nothing piles up for it.
    const ready = [...tabs].filter((tab) => !tab.writableEnded && !tab.writableNeedDrain);
    if (!this.#monitor || ready.length === 0) return;
    const message = `data: ${JSON.stringify(this.#monitor.snapshot(finished))}\n\n`;
    for (const tab of ready) tab.write(message);
  }

  #answer(request: IncomingMessage, response: ServerResponse): void {
    const { method, url = '' } = request;
    const asset = this.#assets.get(url);
    response.setHeaders(SECURITY_HEADERS);
    if (!isAllowed(request)) {
      response.writeHead(403).end('Open the address that weir-fetch printed.\n');
    } else if (method === 'GET' && asset) {
      response.writeHead(200, { 'content-type': `${asset.type}; charset=utf-8` }).end(asset.body);
    } else if (method === 'GET' && url === '/events') {
      response.writeHead(200, { 'content-type': 'text/event-stream', connection: 'close' });
      this.#tabs.add(response.on('close', () => this.#tabs.delete(response)));
      this.#send([response]);
    } else {
      response.writeHead(method === 'POST' && this.#press(url) ? 204 : 404).end();
    }
  }

  /** Returns false if there is no such button. */
  #press(path: string): boolean {
    const [, name = '', wanted] = /^\/origins\/(\w+)\/(\w+)$/.exec(path) ?? [];
    const origin = this.origins.get(name);
    const behaviour = BEHAVIOURS.find((known) => known === wanted);
    if (!origin || !behaviour) return false;
    if (origin.behaviour !== behaviour) this.#monitor?.mark(`${name} ${behaviour}`);
    origin.behaviour = behaviour;
    this.#send(this.#tabs);
    return true;
  }
}
