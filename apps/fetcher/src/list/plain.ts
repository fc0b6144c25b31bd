import { type BadLine, type Entry, toEntry, toPriority } from './entry.js';
import { isBlank, isComment, type Line, MAX_LINE_LENGTH, tooLong } from './lines.js';

const SEPARATOR = /[\s,;]/;
const QUOTED = /^(?:"((?:[^"]|"")*)"|['‘](.*?)['’]|“(.*?)”)(?=$|[\s,;])/;
/** A path that goes on with a second URL, or with a word after the extension of a file. */
const HAS_CELLS = /^https?:\/\/[^/]*\/[^?]*(\.[a-z]\w{1,4}[,;|][^=/.]+$|[,;|]https?:\/\/)/i;

/**
 * Reads lines of a URL and perhaps a priority. Commas and semicolons are legal in a URL, so one ends
 * it only if a priority follows, or if it is the `delimiter` of a `url,priority` header.
 */
export async function* readPlain(
  lines: AsyncIterable<Line>,
  delimiter?: string,
): AsyncGenerator<Entry | BadLine> {
  for await (const { line, text } of lines) {
    if (isBlank(text) || isComment(text)) continue;
    yield text.length > MAX_LINE_LENGTH ? tooLong(line) : parse(line, text, delimiter);
  }
}

function parse(line: number, row: string, delimiter: string | undefined): Entry | BadLine {
  const text = trimSeparators(row);
  const quoted = QUOTED.exec(text);
  if (quoted) {
    const url = quoted[1]?.replaceAll('""', '"') ?? quoted[2] ?? quoted[3]!;
    return toEntry(line, row, url.trim(), withoutComment(text.slice(quoted[0].length)));
  }
  const bare = withoutComment(text);
  const lastCellIsEmpty = delimiter !== undefined && row.trimEnd().endsWith(delimiter);
  const end = endOfUrl(bare, lastCellIsEmpty ? undefined : delimiter);
  const url = trimSeparators(bare.slice(0, end));
  const entry = toEntry(line, row, url, trimSeparators(bare.slice(end)));
  if ('problem' in entry || !HAS_CELLS.test(url)) return entry;
  return { line, problem: `one URL or several cells? Quote it, or add a header row: ${row}` };
}

function endOfUrl(text: string, delimiter: string | undefined): number {
  const space = text.search(/\s/);
  if (space >= 0) return space;
  const last = Math.max(text.lastIndexOf(','), text.lastIndexOf(';'));
  if (last >= 0 && toPriority(text.slice(last + 1)) !== undefined) return last;
  return delimiter && text.includes(delimiter) ? text.lastIndexOf(delimiter) : text.length;
}

function withoutComment(text: string): string {
  return trimSeparators(text.replace(/\s#.*/, ''));
}

/** Spreadsheets pad a row with empty cells. */
function trimSeparators(text: string): string {
  let start = 0;
  let end = text.length;
  while (start < end && SEPARATOR.test(text[start]!)) start++;
  while (start < end && SEPARATOR.test(text[end - 1]!)) end--;
  return text.slice(start, end);
}
