import { PRIORITY_TITLE, SURE, sureness } from './columns.js';
import { startsAsUrl } from './entry.js';
import { isComment, type Line } from './lines.js';
import type { Rewindable } from './rewindable.js';
import { readRows, type Row } from './rows.js';

export interface Header {
  delimiter: string;
  /** All empty, for a table with no header row. */
  titles: string[];
  /** The last line before the data. */
  lastLine: number;
}

const DELIMITERS = ['\t', ',', ';', '|'];
const URL_FIRST = /^[\s,;"'‘“]*https?:\/\//i;
const NO_HEADER_ROW = 0.5;

/** Finds how the table is laid out, if the list is one. `firstUrl` is the first line with a URL. */
export async function findHeader(
  lines: Rewindable,
  firstUrl: Line,
  declared: { delimiter: string; line: number } | undefined,
): Promise<Header | undefined> {
  let best: { header: Header; score: number } | undefined;
  const start = declared?.line ?? 0;
  for (const delimiter of declared ? [declared.delimiter] : DELIMITERS) {
    const above: Row[] = [];
    for await (const row of readRows(lines.preview(start), delimiter)) {
      if (row.lastLine >= firstUrl.line) {
        const { cells, text } = row;
        const offers = above.map((header) => ({
          header: { delimiter, titles: header.cells, lastLine: header.lastLine },
          score: scoreHeader(header, row),
        }));
        // With no header row, a line that starts with a URL is a plain list unless it says otherwise.
        if (cells.some(startsAsUrl) && !isComment(text) && (declared || !URL_FIRST.test(text))) {
          const header = { delimiter, titles: cells.map(() => ''), lastLine: start };
          offers.push({ header, score: NO_HEADER_ROW });
        }
        for (const offer of offers) if (offer.score > (best?.score ?? 0)) best = offer;
        break;
      }
      above.push(row);
    }
  }
  return best?.header;
}

/** A header for a list of one column, such as `url` or `URL priority`. */
export function isPlainHeader(text: string): boolean {
  const isWords = !/[:/.]/.test(text) && !isComment(text);
  return isWords && (sureness(text) > 0 || PRIORITY_TITLE.test(text));
}

/** How well a row above the data would do as its header, from 0 for not at all. */
function scoreHeader({ cells }: Row, data: Row): number {
  if (cells.length < 2 || cells.some(looksLikeAddress)) return 0;
  const surest = Math.max(...cells.map(sureness));
  const fits = cells.length === data.cells.length && data.cells.some(startsAsUrl);
  if (cells[0]!.startsWith('#') && !(fits && (cells[0] === '#' || surest >= SURE))) return 0;
  const named = surest > 0 || cells.some((cell) => PRIORITY_TITLE.test(cell));
  if (!fits && !named) return 0;
  // In order of weight. A title, padded to the table's width, fills fewer cells than a header.
  const signs = [
    surest >= SURE,
    fits,
    cells.filter(Boolean).length > 1,
    data.cells.some((cell, index) => startsAsUrl(cell) && cells[index]),
    named,
  ];
  return signs.reduce((score, sign) => 2 * score + Number(sign), 0);
}

function looksLikeAddress(cell: string): boolean {
  return /:\/\/|^www\.|^[\w.-]+\.[a-z]{2,}\//i.test(cell);
}
