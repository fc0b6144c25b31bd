import { unescape } from 'node:querystring';
import { pipeline, type Readable, type Transform } from 'node:stream';
import { createBrotliDecompress, createUnzip } from 'node:zlib';
import type { Client, Dispatcher } from 'undici';

export type Response = Dispatcher.ResponseData;

const DECODERS = new Map<string, () => Transform>([
  ['gzip', createUnzip],
  ['x-gzip', createUnzip],
  ['deflate', createUnzip],
  ['br', createBrotliDecompress],
]);

const ignore = (): void => {};

export async function get(client: Client, url: URL, signal: AbortSignal): Promise<Response> {
  const headers: Record<string, string> = {
    'user-agent': 'weir-fetch',
    'accept-encoding': 'identity',
  };
  if (url.username || url.password) {
    const login = Buffer.from(unescape(`${url.username}:${url.password}`));
    headers.authorization = `Basic ${login.toString('base64')}`;
  }
  const path = url.pathname + url.search;
  const response = await client.request({ method: 'GET', path, headers, signal });
  // The body can fail before it has a reader, who will still be told.
  response.body.on('error', ignore);
  return response;
}

export function header({ headers }: Response, name: string): string | undefined {
  return [headers[name]].flat()[0];
}

/** Header values arrive as Latin-1, but servers write a `Location` in UTF-8. */
export function location(response: Response): string | undefined {
  return header(response, 'location')?.replace(
    /[\x80-\xff]/g,
    (byte) => `%${byte.charCodeAt(0).toString(16).toUpperCase()}`,
  );
}

/** The body, without any `Content-Encoding` that the server applied although none was asked for. */
export function decodedBody(response: Response, url: URL): Readable {
  const encodings = String(response.headers['content-encoding'] ?? '').toLowerCase();
  let body: Readable = response.body;
  for (const encoding of encodings.match(/[^\s,]+/g)?.reverse() ?? []) {
    // Servers label a .gz file as encoded, but there the compressed file is what was asked for.
    if (encoding === 'identity' || (/gzip/.test(encoding) && /\.t?gz$/i.test(url.pathname)))
      continue;
    const decoder = DECODERS.get(encoding);
    if (!decoder) throw new Error(`Unsupported Content-Encoding: ${encoding}`);
    body = pipeline(body, decoder(), ignore);
  }
  return body;
}

/** Reads off a short unwanted body, which keeps the connection open, and cuts off any other. */
export async function discard({ body }: Response): Promise<void> {
  if (body.destroyed) return;
  const timer = setTimeout(() => body.destroy(), 250);
  await body.dump().catch(ignore);
  clearTimeout(timer);
}
