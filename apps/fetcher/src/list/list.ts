import { findUrlColumn, PRIORITY_TITLE } from './columns.js';
import { type BadLine, type Entry, ListError } from './entry.js';
import { findHeader, isPlainHeader } from './header.js';
import { isBlank, isComment, type Line, readLines } from './lines.js';
import { readPlain } from './plain.js';
import { Rewindable } from './rewindable.js';
import { readRows } from './rows.js';
import { readTable } from './table.js';

/** Excel's note of its delimiter. */
const SEP = /^"?sep=(.)"?[,;\t]*$/i;
const HAS_URL = /(^|[,;|\t])[ "'‘“]*https?:\/\//i;

/** Yields each URL or bad line of a list. Throws a `ListError` rather than guess what it means. */
export async function* readList(input: AsyncIterable<Uint8Array>): AsyncGenerator<Entry | BadLine> {
  const lines = new Rewindable(readLines(input));
  const { above, firstUrl, declared } = await readOpening(lines);
  const header = firstUrl && (await findHeader(lines, firstUrl, declared));

  if (header) {
    const { delimiter, titles, lastLine } = header;
    const column = await findUrlColumn(titles, readRows(lines.preview(lastLine), delimiter));
    const rest = lines.read(lastLine);
    // People type this one by hand, and then mix separators and leave commas in URLs unquoted.
    const typed = column === 0 && titles.length === 2 && PRIORITY_TITLE.test(titles[1]!);
    if (typed && /[,;]/.test(delimiter)) yield* readPlain(rest, delimiter);
    else yield* readTable(readRows(rest, delimiter), header, column);
    return;
  }

  const [first, second] = above;
  const lastLine = (first && isPlainHeader(first.text) ? first : declared)?.line ?? 0;
  const stray = first?.line === lastLine ? second : first;
  if (stray && (!firstUrl || isComment(firstUrl.text))) {
    const start = stray.text.slice(0, 80);
    throw new ListError(`The list has no http or https URL. Line ${stray.line} is: ${start}`);
  }
  yield* readPlain(lines.read(lastLine));
}

interface Opening {
  /** What comes before the first URL, less blank lines and comments. */
  above: Line[];
  firstUrl: Line | undefined;
  declared: { delimiter: string; line: number } | undefined;
}

async function readOpening(lines: Rewindable): Promise<Opening> {
  const opening: Opening = { above: [], firstUrl: undefined, declared: undefined };
  for await (const { line, text } of lines.preview()) {
    const delimiter = opening.above.length === 0 ? SEP.exec(text)?.[1] : undefined;
    const hasUrl = opening.declared ? /https?:\/\//i.test(text) : HAS_URL.test(text);
    if (delimiter) opening.declared = { delimiter, line };
    else if (hasUrl && !isComment(text)) return { ...opening, firstUrl: { line, text } };
    // This will do if no other follows: every row of a table may start with a #.
    else if (hasUrl) opening.firstUrl ??= { line, text };
    else if (!isBlank(text) && !isComment(text)) opening.above.push({ line, text });
  }
  return opening;
}
