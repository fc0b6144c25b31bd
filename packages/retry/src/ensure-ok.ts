import { invalid, noop } from '@weir/core';
import { isTransient } from './is-transient.js';

/** What is read of a `Response`. Those of undici and node-fetch fit too. */
interface ResponseLike {
  readonly ok: boolean;
  readonly status: number;
  readonly statusText: string;
  readonly url: string;
  readonly headers: { get(name: string): string | null };
  readonly body: unknown;
}

/** A response whose status is not from 200 to 299. The server raised it, so it is no `WeirError`. */
export class HttpError extends Error {
  override readonly name = 'HttpError';
  readonly status: number;
  readonly headers: ResponseLike['headers'];
  /** False for a status below 500 other than 408 and 429: the same request would get it again. */
  readonly retryable: false | undefined;

  constructor({ status, statusText, url, headers }: Omit<ResponseLike, 'ok' | 'body'>) {
    // Messages end up in logs, and a query often holds a key.
    const source = url ? ` from ${url.replace(/[?#].*/, '')}` : '';
    super(`HTTP ${status} ${statusText}`.trimEnd() + source);
    this.status = status;
    this.headers = headers;
    this.retryable = status < 500 && !isTransient({ status }) ? false : undefined;
  }
}

/**
 * Returns a response of `fetch` if it is `ok`. Otherwise it discards the body, which frees the
 * connection, and throws an `HttpError` that `retry`, `isTransient` and the pool understand.
 */
export function ensureOk<R extends ResponseLike>(response: R): R {
  if (typeof (response as Partial<R> | undefined)?.ok !== 'boolean') {
    throw invalid('response', 'a Response (await the fetch first)', response);
  }
  if (response.ok) return response;
  const body = response.body as { cancel?(): Promise<void>; destroy?(): void } | null | undefined;
  // Not awaited: for a response that was cloned, it settles only when the clone is done with too.
  body?.cancel?.().catch(noop);
  // node-fetch's body is a Node stream.
  body?.destroy?.();
  throw new HttpError(response);
}
