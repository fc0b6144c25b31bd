import type { Part, Version } from '../output/partials.js';
import { header, type Response } from './connection.js';

/** Asks for the rest of a body, but for all of it if it has changed. */
export function rangeHeaders({ size, version }: Part): Record<string, string> {
  return { range: `bytes=${size}-`, 'if-range': version.validator };
}

/** Undefined if the server gives no way to tell later whether the body is still the same. */
export function versionOf(response: Response, url: URL): Version | undefined {
  const validator = validatorOf(response);
  const length = Number(header(response, 'content-length') ?? NaN);
  if (validator === undefined) return undefined;
  return { source: sourceOf(url), validator, length: Number.isNaN(length) ? null : length };
}

/** Without the query, since a signed URL has a new one each time. */
export function sourceOf({ origin, pathname }: URL): string {
  return origin + pathname;
}

/**
 * The length of the whole body, if this 206 carries on exactly where the part ends. Not every server
 * heeds `If-Range`, so the version is checked again.
 */
export function lengthIfContinues(response: Response, { size, version }: Part): number | undefined {
  const range = /^bytes[ =](\d+)-(\d+)\/(\d+|\*)$/i.exec(header(response, 'content-range') ?? '');
  if (Number(range?.[1]) !== size) return undefined;
  const length = range![3] === '*' ? version.length : Number(range![3]);
  const validator = header(response, version.validator.startsWith('"') ? 'etag' : 'last-modified');
  const same = (validator ?? version.validator) === version.validator;
  return same && length !== null && (version.length ?? length) === length ? length : undefined;
}

function validatorOf(response: Response): string | undefined {
  const etag = header(response, 'etag');
  if (etag?.startsWith('"')) return etag;
  // A file may change again within the second in which it was both changed and sent.
  const modified = header(response, 'last-modified');
  return etag?.startsWith('W/') || modified === header(response, 'date') ? undefined : modified;
}
