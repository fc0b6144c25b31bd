import type { Socket } from 'node:net';
import { BoundedQueue } from '@weir/bounded-queue';
import { buildConnector, Client, type Dispatcher, errors, ProxyAgent } from 'undici';

export interface ConnectionSettings {
  /** For connecting, for the headers, and for each silence in a body. */
  timeout: number;
  proxy?: string | undefined;
}

export interface Response {
  status: number;
  /** Names are in lower case. */
  headers: Record<string, string | string[] | undefined>;
  /** If it is cut, this gives all that came before it throws. */
  body: AsyncIterable<Buffer>;
  /** Reads off the rest if that is short, which keeps the connection open, or else cuts it off. */
  discard(): Promise<void>;
}

const MAX_HEADER_BYTES = 300 * 1024;
/** The socket is not read while this many chunks, of up to 64 kB, wait for the disk. */
const MAX_CHUNKS = 8;
const DISCARD = { bytes: 128 * 1024, milliseconds: 250 };

/** A keep-alive connection to one origin, for one request at a time. */
export class Connection {
  readonly #dispatcher: Dispatcher;
  #socket: Socket | null = null;

  constructor(origin: string, { timeout, proxy }: ConnectionSettings) {
    const limits = {
      headersTimeout: timeout,
      bodyTimeout: timeout,
      maxHeaderSize: MAX_HEADER_BYTES,
    };
    const createClient = (to: string | URL, { connect }: Client.Options): Client =>
      new Client(to, { ...limits, connect: this.#noteSocket(connect as buildConnector.connector) });
    this.#dispatcher = proxy
      ? new ProxyAgent({
          uri: proxy,
          // Many proxies tunnel only to port 443.
          proxyTunnel: false,
          proxyTls: { timeout },
          requestTls: { timeout },
          factory: createClient,
          clientFactory: (to, options) => new Client(to, { ...options, ...limits }),
        })
      : createClient(origin, { connect: buildConnector({ timeout }) });
  }

  /** undici's own `request` drops what it has buffered when a body is cut, which a range would keep. */
  get(url: URL, headers: Record<string, string>, signal: AbortSignal): Promise<Response> {
    const chunks = new BoundedQueue<Buffer>(Infinity);
    /** Bytes still to come, if the server said. */
    let left = NaN;
    let endsAtClose = false;
    const abort = (): void => void this.#dispatcher.destroy(signal.reason as Error).catch(() => {});

    return new Promise((resolve, reject) => {
      signal.throwIfAborted();
      signal.addEventListener('abort', abort);
      const end = (error?: Error): void => {
        signal.removeEventListener('abort', abort);
        chunks.close(signal.aborted ? signal.reason : error);
        if (error) reject(error);
      };
      const handler: Dispatcher.DispatchHandler = {
        // undici tells its two styles of handler apart by this method.
        onRequestStart: () => {},
        onResponseStart: (controller, status, headers) => {
          if (status < 200) return;
          left = Number(headers['content-length']);
          endsAtClose = Number.isNaN(left) && !headers['transfer-encoding'] && status !== 204;
          const body = read(chunks, controller);
          resolve({ status, headers, body, discard: () => discard(chunks, controller) });
        },
        onResponseData: (controller, chunk) => {
          chunks.tryPut(chunk);
          left -= chunk.length;
          // Paused on the last byte, undici would take a close that follows for a cut.
          if (chunks.size >= MAX_CHUNKS && left !== 0) controller.pause();
        },
        onResponseEnd: () => {
          // Node and undici may both pass a reset off as a close. But a reset socket has no peer.
          const reset = endsAtClose && this.#socket?.remoteAddress === undefined;
          end(reset ? new errors.SocketError('connection reset before the end') : undefined);
        },
        onResponseError: (_, error) => end(error),
      };
      this.#dispatcher.dispatch(
        { method: 'GET', origin: url.origin, path: requestTarget(url), headers },
        handler,
      );
    });
  }

  close(): Promise<void> {
    return this.#dispatcher.destroy();
  }

  #noteSocket(connect: buildConnector.connector): buildConnector.connector {
    return (options, callback) =>
      connect(options, (...outcome) => {
        this.#socket = outcome[1];
        callback(...outcome);
      });
  }
}

export function header({ headers }: Response, name: string): string | undefined {
  const value = headers[name];
  return Array.isArray(value) ? value[0] : value;
}

/** `search` is empty for a URL that ends in a bare `?`, which a server may tell from none. */
function requestTarget({ pathname, search, href }: URL): string {
  return pathname + (search || (/^[^#]*\?/.test(href) ? '?' : ''));
}

async function* read(
  chunks: BoundedQueue<Buffer>,
  controller: Dispatcher.DispatchController,
): AsyncGenerator<Buffer> {
  for await (const chunk of chunks) {
    if (!chunks.closed) controller.resume();
    yield chunk;
  }
}

async function discard(
  chunks: BoundedQueue<Buffer>,
  controller: Dispatcher.DispatchController,
): Promise<void> {
  if (chunks.closed) return;
  const cut = (): void => controller.abort(new Error('The body is not wanted'));
  const timer = setTimeout(cut, DISCARD.milliseconds);
  let bytes = 0;
  try {
    for await (const chunk of read(chunks, controller)) {
      if ((bytes += chunk.length) > DISCARD.bytes && !chunks.closed) cut();
    }
  } catch {
    // Nobody wants this body, so nobody minds how it ends.
  }
  clearTimeout(timer);
}
