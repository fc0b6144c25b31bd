import { ListError, startsAsUrl } from './entry.js';
import type { Row } from './rows.js';

/** The best first. */
const URL_TITLES = [
  /^[#\s]*ur[li]$/i,
  /^[#\s]*(link|href)$/i,
  /(?<![a-z])(url|uri|link|href|address)|url$/i,
];
/** A URL that goes with a file, and is seldom the file. */
const SIDE_TITLE = /thumb|preview|icon|avatar|logo|refer|page|profile|licen[cs]e/i;
export const PRIORITY_TITLE = /prio/i;
const SAMPLE_ROWS = 1000;

/** How surely a title names the URL's column, from 0 for not at all. */
export function sureness(title: string): number {
  const index = URL_TITLES.findIndex((pattern) => pattern.test(title));
  return index < 0 ? 0 : URL_TITLES.length - index;
}

export const SURE = 2;
const SUREST = 3;

/** Picks the column to fetch by its title and by the first rows, or says why it cannot. */
export async function findUrlColumn(titles: string[], rows: AsyncIterable<Row>): Promise<number> {
  const columns = titles.map((title, index) => ({
    index,
    label: title ? `"${title}"` : `column ${index + 1}`,
    sureness: sureness(title),
    side: SIDE_TITLE.test(title),
    hasUrl: false,
    filled: false,
  }));
  const best = Math.max(...columns.map((column) => column.sureness));
  const named = columns.filter((column) => column.sureness === best && best >= SURE);

  let read = 0;
  for await (const { cells } of rows) {
    for (const column of columns) {
      column.hasUrl ||= startsAsUrl(cells[column.index]);
      column.filled ||= Boolean(cells[column.index]);
    }
    // A column that has been empty so far may yet turn out to hold URLs.
    const known =
      named.length > 0
        ? named.every(({ hasUrl }) => hasUrl)
        : columns.every(({ filled }) => filled) && columns.some(({ hasUrl }) => hasUrl);
    if (known || ++read === SAMPLE_ROWS) break;
  }

  const found = columns.filter(({ hasUrl }) => hasUrl);
  const labels = found.map(({ label }) => label).join(' and ');
  const advice = 'Give the title "url" to the column to fetch, and to no other';
  if (found.length === 0) return (named[0] ?? columns[0]!).index;
  if (best === SUREST && !named.some(({ hasUrl }) => hasUrl)) {
    throw new ListError(
      `The list has URLs in ${labels}, but none in ${named[0]!.label}. ${advice}`,
    );
  }
  if (found.length === 1) return found[0]!.index;
  const surest = Math.max(...found.map((column) => column.sureness));
  const [winner, rival] = found.filter((column) => column.sureness === surest);
  if (!rival && !winner!.side) return winner!.index;
  throw new ListError(`The list has URLs in ${labels}. ${advice}`);
}
