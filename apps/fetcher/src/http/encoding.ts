import { pipeline, type Transform } from 'node:stream';
import { createBrotliDecompress, createInflateRaw, createUnzip } from 'node:zlib';
import { header, type Response } from './connection.js';

/** Makes the decoder for a body that starts with these bytes. */
type Decoding = (start: Buffer) => Transform;

const DECODINGS = new Map<string, Decoding>([
  ['gzip', () => createUnzip()],
  ['x-gzip', () => createUnzip()],
  // Some servers leave out the zlib wrapper that the standard asks for.
  ['deflate', (start) => (isWrapped(start) ? createUnzip() : createInflateRaw())],
  ['br', () => createBrotliDecompress()],
]);

/** What servers put in `Content-Encoding` that is no compression: a framing, a charset or a type. */
const NO_ENCODING =
  /^(identity|none|null|false|binary|text|plain|[78]bit|(aws-)?chunked)$|^(charset=|utf|iso|(us-)?ascii|windows-|cp\d|latin|ansi|gbk|gb\d|big5|shift.jis|euc-|koi8)|^[\w-]+\//;
const GZIP_NAME = /\.(t?gz|svgz)("|;|$)/i;

/** How to undo any `Content-Encoding` that the server applied although none was asked for. */
export function decodingsFor(response: Response, urls: URL[]): Decoding[] {
  const labels = String(response.headers['content-encoding'] ?? '').toLowerCase();
  if (labels === '') return [];
  // Servers label a .gz file as encoded, but there the compressed file is what was asked for.
  const names = [...urls.map((url) => url.pathname), header(response, 'content-disposition') ?? ''];
  const keepsGzip = names.some((name) => GZIP_NAME.test(name));
  return (labels.match(/[^\s,;"]+/g) ?? []).reverse().flatMap((label) => {
    if (NO_ENCODING.test(label) || (keepsGzip && label.endsWith('gzip'))) return [];
    const decoding = DECODINGS.get(label);
    if (!decoding) throw new Error(`Unsupported Content-Encoding: ${label}`);
    return [decoding];
  });
}

export async function* decode(
  body: AsyncIterable<Buffer>,
  decoding: Decoding,
): AsyncGenerator<Buffer> {
  const chunks = body[Symbol.asyncIterator]();
  let start = Buffer.alloc(0);
  for (let next; start.length < 2 && !(next = await chunks.next()).done;) {
    start = Buffer.concat([start, next.value]);
  }
  // Servers label an empty body as encoded too, and zlib would take that for a cut one.
  if (start.length === 0) return;
  async function* whole(): AsyncGenerator<Buffer> {
    yield start;
    yield* { [Symbol.asyncIterator]: () => chunks };
  }
  yield* pipeline(whole, decoding(start), () => {});
}

function isWrapped([first = 0, second = 0]: Buffer): boolean {
  const isGzip = first === 0x1f && second === 0x8b;
  return isGzip || ((first & 0x0f) === 8 && (first * 256 + second) % 31 === 0);
}
