import { unescape } from 'node:querystring';
import { pipeline, type Transform } from 'node:stream';
import { createBrotliDecompress, createUnzip, type Zlib } from 'node:zlib';
import type { Client, Dispatcher } from 'undici';
import { isCutEncoding } from './failures.js';

export type Response = Dispatcher.ResponseData;

type Decoder = Transform & Zlib;

const DECODERS = new Map<string, () => Decoder>([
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
export function decodedBody(response: Response, url: URL): AsyncIterable<Buffer> {
  const encodings = String(response.headers['content-encoding'] ?? '').toLowerCase();
  // Servers label a .gz file as encoded, but there the compressed file is what was asked for.
  const keepsGzip = /\.t?gz$/i.test(url.pathname);
  let body: AsyncIterable<Buffer> = response.body;
  for (const encoding of encodings.match(/[^\s,]+/g)?.reverse() ?? []) {
    if (encoding === 'identity' || (keepsGzip && encoding.endsWith('gzip'))) continue;
    const createDecoder = DECODERS.get(encoding);
    if (!createDecoder) throw new Error(`Unsupported Content-Encoding: ${encoding}`);
    body = decode(body, createDecoder());
  }
  return body;
}

async function* decode(body: AsyncIterable<Buffer>, decoder: Decoder): AsyncGenerator<Buffer> {
  try {
    yield* pipeline(body, decoder, ignore);
  } catch (error) {
    // Servers label an empty body as encoded too, and zlib takes that for a cut one.
    const empty = decoder.bytesWritten === 0 && isCutEncoding(error);
    if (!empty) throw error;
  }
}

/** Reads off a short unwanted body, which keeps the connection open, and cuts off any other. */
export async function discard({ body }: Response): Promise<void> {
  if (body.destroyed) return;
  const timer = setTimeout(() => body.destroy(), 250);
  await body.dump().catch(ignore);
  clearTimeout(timer);
}
