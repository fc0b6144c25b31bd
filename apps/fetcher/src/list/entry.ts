import { Priority } from '@weir/pool';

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

/** No part of the list can be trusted from here on. */
export class ListError extends Error {}

const PRIORITIES = new Map(
  Object.entries(Priority).map(([name, level]) => [name.toLowerCase(), level]),
);

export function toPriority(word: string): number | undefined {
  const name = word.replace(/^["'‘“]|["'’”]$/g, '').trim();
  return name === '' ? Priority.Normal : PRIORITIES.get(name.toLowerCase());
}

export function startsAsUrl(text: string | undefined): boolean {
  return /^https?:\/\//i.test(text ?? '');
}

/** Gives the URL if it can be fetched. A redirect's target may be relative to a `base`. */
export function toHttpUrl(text: string, base?: URL): URL | undefined {
  const url = URL.parse(text, base?.href);
  return url?.protocol === 'http:' || url?.protocol === 'https:' ? url : undefined;
}

/** Checks the two fields that were found in a row. */
export function toEntry(line: number, row: string, url: string, word: string): Entry | BadLine {
  const bad = (problem: string): BadLine => ({ line, problem });
  if (url.includes('\uFFFD')) return bad(`not valid UTF-8 (save the list as UTF-8): ${url}`);
  if (/\p{Cc}/u.test(url)) return bad(`a control character in the URL: ${url}`);
  if (!startsAsUrl(url) || !toHttpUrl(url)) return bad(`not an http or https URL: ${row}`);
  if (/\shttps?:\/\//i.test(url)) return bad(`two URLs where one was expected: ${url}`);
  const priority = toPriority(word);
  if (priority !== undefined) return { line, url, priority };
  return bad(
    `expected low, normal, high or critical (or quotes around the URL), but found: ${word}`,
  );
}
