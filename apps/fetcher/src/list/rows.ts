import { CsvError, parse } from 'csv-parse/sync';
import { isBlank, type Line, MAX_LINE_LENGTH } from './lines.js';

export interface Row extends Line {
  /** A quoted cell may hold line breaks. */
  lastLine: number;
  /** Empty if the row is too long, or its quotes make no sense. */
  cells: string[];
}

/**
 * The rows of a table that are not blank. Each is parsed by itself, because the parser's stream
 * holds a row back until the next one comes, and ends at the first bad one.
 */
export async function* readRows(
  lines: AsyncIterable<Line>,
  delimiter: string,
): AsyncGenerator<Row> {
  let open: Row | undefined;
  for await (const { line, text } of lines) {
    if (!open && isBlank(text) && text.trim() !== '"') continue;
    const row: Row = open ?? { line, text, lastLine: line, cells: [] };
    if (open) Object.assign(row, { text: `${row.text}\n${text}`, lastLine: line });
    const fits = row.text.length <= MAX_LINE_LENGTH;
    // Only a quote can close an open cell.
    if (open && fits && !text.includes('"')) continue;
    const cells = fits ? split(row, delimiter) : [];
    open = cells === 'open' ? row : undefined;
    if (cells !== 'open') yield { ...row, cells };
  }
  if (open) yield open;
}

function split({ text, line, lastLine }: Row, delimiter: string): string[] | 'open' {
  try {
    // Over several lines, a stray quote is not forgiven: it may have swallowed other rows.
    const [cells = []] = parse(text, { delimiter, trim: true, relax_quotes: line === lastLine });
    return cells.map((cell) => cell.trim());
  } catch (error) {
    if (!(error instanceof CsvError)) throw error;
    return error.code === 'CSV_QUOTE_NOT_CLOSED' ? 'open' : [];
  }
}
