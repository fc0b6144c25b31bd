import { Priority } from '@weir/pool';

/** Splits a row. A string says why it cannot be split. */
export type Splitter = (row: string) => [url: string, priority: string] | string;

const PRIORITIES = new Map(
  Object.entries(Priority).map(([name, level]) => [name.toLowerCase(), level]),
);
const SEPARATOR = /[\s,;]/;
const QUOTED = /^(?:"((?:[^"]|"")*)"|['‘](.*?)['’]|“(.*?)”)(?=$|[\s,;])/;
const URL_TITLE = /(?<![a-z])(url|uri|link|href|address)/i;
const PRIORITY_TITLE = /prio/i;

export function toPriority(word: string): number | undefined {
  const name = word.replace(/^["'‘“]|["'’”]$/g, '').trim();
  return name === '' ? Priority.Normal : PRIORITIES.get(name.toLowerCase());
}

/** Commas and semicolons are legal in a URL, so one ends it only if a priority follows. */
export const splitPlain: Splitter = (row) => split(row, (tail) => toPriority(tail) !== undefined);

/** If this row is a header, gives the way to split the rows under it. */
export function splitterFor(header: string): Splitter | undefined {
  if (/[:/.]/.test(header)) return undefined;
  if (!URL_TITLE.test(header)) return PRIORITY_TITLE.test(header) ? splitPlain : undefined;
  const separator = /[,;\t]/.exec(trimSeparators(header))?.[0];
  if (separator === undefined) return splitPlain;
  const titles = cells(header, separator);
  const url = titles.findIndex((title) => URL_TITLE.test(title));
  const priority = titles.findIndex((title) => PRIORITY_TITLE.test(title));
  if (url === 0 && priority === 1 && titles.length === 2) {
    // Here a last cell that does not look like part of a URL is a priority, if only a mistyped one.
    const endsUrl = (tail: string): boolean => !/[\d.=%]/.test(tail);
    return (row) => (row.endsWith(separator) ? splitPlain(row) : split(row, endsUrl));
  }
  return (row) => {
    const values = cells(row, separator);
    if (values.slice(titles.length).some(Boolean)) {
      return `more cells than the header has (quote a URL that has a separator): ${row}`;
    }
    return [values[url] ?? '', values[priority] ?? ''];
  };
}

function split(row: string, endsUrl: (tail: string) => boolean): [string, string] {
  const text = trimSeparators(row);
  const quoted = QUOTED.exec(text);
  if (quoted) {
    const url = quoted[1]?.replaceAll('""', '"') ?? quoted[2] ?? quoted[3]!;
    return [url.trim(), withoutComment(text.slice(quoted[0].length))];
  }
  const bare = withoutComment(text);
  let end = bare.search(/\s/);
  if (end < 0) {
    end = Math.max(bare.lastIndexOf(','), bare.lastIndexOf(';'));
    if (end < 0 || !endsUrl(bare.slice(end + 1))) return [bare, ''];
  }
  return [trimSeparators(bare.slice(0, end)), trimSeparators(bare.slice(end))];
}

function cells(row: string, separator: string): string[] {
  const cell = new RegExp(`(?: *"((?:[^"]|"")*)" *|([^${separator}]*))${separator}`, 'g');
  return Array.from((row + separator).matchAll(cell), ([, quoted, plain]) =>
    (quoted?.replaceAll('""', '"') ?? plain!).trim(),
  );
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
