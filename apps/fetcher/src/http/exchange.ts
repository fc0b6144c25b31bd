import { toHttpUrl } from '../list/entry.js';
import type { Destination, SavedFile } from '../output/output.js';
import type { Part } from '../output/partials.js';
import { type Connection, header, type Response } from './connection.js';
import { decode, decodingsFor } from './encoding.js';
import {
  BadBodyError,
  BusyError,
  describeError,
  describeStatus,
  isRetryable,
  RangeFailure,
} from './failures.js';
import { type Cookie, cookiesSetBy, requestHeaders } from './headers.js';
import { lengthIfContinues, rangeHeaders, sourceOf, versionOf } from './ranges.js';

export interface ExchangeSettings {
  /** By name in lower case. */
  headers?: Record<string, string> | undefined;
  maxSize?: number | undefined;
}

/** A URL of the list, and how far its redirects have led. */
export interface Wanted {
  url: string;
  line: number;
  /** What to ask for next: the URL, or where it redirected to. */
  target: string;
  cookies?: Cookie[];
  /** Of the latest response. */
  status: number | null;
}

export interface Redirect {
  redirect: URL;
  cookies: Cookie[];
}

/** A host's final word on a URL. A refusal, such as a 404, is no sign of trouble, so is not thrown. */
export type Reply = { saved: SavedFile } | Redirect | { refusal: string };

/** The headers have come, and the body is on its way. */
export interface Answer {
  reply: Promise<Reply>;
}

const REDIRECTS = [301, 302, 303, 307, 308];

/**
 * Makes one request. It rejects if the host does not answer or is busy. Otherwise it resolves at the
 * headers, while the body is still being saved.
 */
export async function exchange(
  wanted: Wanted,
  connection: Connection,
  output: Destination,
  { headers: given, maxSize = Infinity }: ExchangeSettings,
  signal: AbortSignal,
): Promise<Answer> {
  const [listed, url] = [new URL(wanted.url), new URL(wanted.target)];
  const headers = await requestHeaders(listed, url, given, wanted.cookies);
  const draft = output.draft(wanted);
  const part = draft.part?.version.source === sourceOf(url) ? draft.part : undefined;
  let response: Response | undefined;
  const end = (): Promise<void> | undefined => (draft.release(), response?.discard());

  async function receive(response: Response): Promise<Reply> {
    const { status } = response;
    if (REDIRECTS.includes(status)) return redirect(response, url);
    if (part && (status === 206 || status === 416))
      return { saved: await saveRest(response, part) };
    // No range was asked for, so a 206 is only part of the file.
    if (status >= 300 || status === 206) return { refusal: describeStatus(status) };
    const decodings = decodingsFor(response, [listed, url]);
    if (decodings.length > 0) {
      // A range counts encoded bytes, which are not kept, so this body cannot be continued.
      const decoded = decodings.reduce(decode, response.body);
      return { saved: await draft.write(atMost(maxSize, decoded), undefined) };
    }
    if (Number(header(response, 'content-length')) > maxSize) throw tooLarge(maxSize);
    return { saved: await draft.write(atMost(maxSize, response.body), versionOf(response, url)) };
  }

  async function saveRest(response: Response, part: Part): Promise<SavedFile> {
    const isEncoded = decodingsFor(response, [listed, url]).length > 0;
    const length = response.status === 206 ? lengthIfContinues(response, part) : undefined;
    if (length === undefined || isEncoded) {
      await draft.drop();
      throw new RangeFailure('The server cannot continue the part that was kept', false);
    }
    if (length > maxSize) throw tooLarge(maxSize);
    return draft.append(exactly(length - part.size, response.body));
  }

  try {
    wanted.status = null;
    response = await connection.get(url, { ...headers, ...(part && rangeHeaders(part)) }, signal);
    const status = (wanted.status = response.status);
    if (BusyError.covers(status)) throw new BusyError(status, header(response, 'retry-after'));
  } catch (error) {
    await end();
    throw error;
  }
  const reply = receive(response).catch(async (error: unknown) => {
    // Only a body that was cut short is worth continuing.
    if (error instanceof BadBodyError) await draft.drop();
    throw error;
  });
  return { reply: reply.finally(end) };
}

function redirect(response: Response, from: URL): Reply {
  // Header values arrive as Latin-1, but servers write a `Location` in UTF-8.
  const target = header(response, 'location')?.replace(
    /[\x80-\xff]/g,
    (byte) => `%${byte.charCodeAt(0).toString(16).toUpperCase()}`,
  );
  if (!target) return { refusal: `${describeStatus(response.status)} with no Location` };
  const url = toHttpUrl(target, from);
  if (!url) return { refusal: `Redirected to ${target}: not an http or https URL` };
  return { redirect: url, cookies: cookiesSetBy(response, from) };
}

function tooLarge(maxSize: number): Error {
  return new BadBodyError(`Larger than --max-size, which is ${maxSize} bytes`);
}

async function* atMost(maxSize: number, body: AsyncIterable<Buffer>): AsyncGenerator<Buffer> {
  let bytes = 0;
  for await (const chunk of body) {
    if ((bytes += chunk.length) > maxSize) throw tooLarge(maxSize);
    yield chunk;
  }
}

/** The rest of a body. A server may cut it, or send less than was asked for and call that whole. */
async function* exactly(length: number, body: AsyncIterable<Buffer>): AsyncGenerator<Buffer> {
  let bytes = 0;
  try {
    for await (const chunk of body) {
      if ((bytes += chunk.length) > length) break;
      yield chunk;
    }
  } catch (error) {
    throw bytes > 0 && isRetryable(error) ? new RangeFailure(describeError(error), true) : error;
  }
  if (bytes > length) throw new BadBodyError('The server sent more than the range that it named');
  if (bytes < length) throw new RangeFailure('The range ended early', bytes > 0);
}
