import { PRIORITY_TITLE } from './columns.js';
import { type BadLine, type Entry, ListError, startsAsUrl, toEntry, toPriority } from './entry.js';
import type { Header } from './header.js';
import { isComment, MAX_LINE_LENGTH, tooLong } from './lines.js';
import type { Row } from './rows.js';

/** Reads the rows under a header. */
export async function* readTable(
  rows: AsyncIterable<Row>,
  { titles }: Header,
  urlColumn: number,
): AsyncGenerator<Entry | BadLine> {
  const priorityColumn = titles.findIndex(
    (title, index) => index !== urlColumn && PRIORITY_TITLE.test(title),
  );
  for await (const row of rows) {
    const { line, lastLine, text, cells } = row;
    if (cells.length === 0 && lastLine > line) {
      throw new ListError(`Line ${line} of the list opens a quote that is not properly closed`);
    }
    const url = cells[urlColumn] ?? '';
    // A caption may start with a #, so only a row with no URL of its own is a comment.
    if (isComment(text) && !startsAsUrl(url)) continue;
    const problem = findProblem(row, url, titles.length);
    const next = cells[urlColumn + 1] ?? '';
    const untitled = !titles[urlColumn + 1] && toPriority(next) !== undefined ? next : '';
    if (text.length > MAX_LINE_LENGTH) yield tooLong(line);
    else if (problem) yield { line, problem: `${problem}: ${text}` };
    else yield toEntry(line, text, url, cells[priorityColumn] ?? untitled);
  }
}

function findProblem({ cells, text }: Row, url: string, width: number): string | undefined {
  if (cells.length === 0) return 'a quote that is out of place';
  if (cells.slice(width).some(Boolean)) {
    return 'more cells than the header has (quote a URL that has a separator)';
  }
  const mayHoldCells = cells.length < width && /[\s,;|]/.test(url) && !text.includes(`"${url}"`);
  return mayHoldCells ? 'not separated as the header is (or quote the URL)' : undefined;
}
