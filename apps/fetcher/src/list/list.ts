import { splitPlain, type Splitter, splitterFor, toPriority } from './fields.js';
import { MAX_LINE_LENGTH, readLines } from './lines.js';

export interface Entry {
  /** Its number in the list, from 1. */
  line: number;
  /** As it was written. */
  url: string;
  priority: number;
}

export interface BadLine {
  line: number;
  problem: string;
}

/** A comment, a row of empty cells, or Excel's note of its separator. */
const SKIPPED = /^\s*"?#|^[\s,;"]*$|^sep=.?$/i;

/** Yields each URL or bad line of a list. Blank lines, comments and a header row yield nothing. */
export async function* readList(input: AsyncIterable<Uint8Array>): AsyncGenerator<Entry | BadLine> {
  let line = 0;
  let split: Splitter | undefined;
  for await (const row of readLines(input)) {
    line++;
    if (SKIPPED.test(row)) continue;
    if (!split && (split = splitterFor(row))) continue;
    const parsed = parse(row, split ?? splitPlain);
    if (typeof parsed === 'string') yield { line, problem: parsed };
    else {
      // No header can follow a URL.
      split ??= splitPlain;
      yield { line, ...parsed };
    }
  }
}

/** Gives the URL if it can be fetched. A redirect's target may be relative to a `base`. */
export function toHttpUrl(text: string, base?: URL): URL | undefined {
  const url = URL.parse(text, base?.href);
  return url?.protocol === 'http:' || url?.protocol === 'https:' ? url : undefined;
}

/** Gives the row's two fields, or what is wrong with it. */
function parse(row: string, split: Splitter): Omit<Entry, 'line'> | string {
  if (row.length > MAX_LINE_LENGTH) return `longer than ${MAX_LINE_LENGTH} characters`;
  const fields = split(row);
  if (typeof fields === 'string') return fields;
  const [url, word] = fields;
  if (url.includes('\uFFFD')) return `not valid UTF-8 (save the list as UTF-8): ${url}`;
  if (/\p{Cc}/u.test(url)) return `a control character in the URL: ${url}`;
  if (!/^https?:\/\//i.test(url) || !toHttpUrl(url)) return `not an http or https URL: ${row}`;
  const priority = toPriority(word);
  if (priority !== undefined) return { url, priority };
  return `expected low, normal, high or critical (or quotes around the URL), but found: ${word}`;
}
