import { checkObject } from './checks.js';

/**
 * Refuses options that `owner` does not have, and suggests the one that was probably meant.
 * `aliases` maps the names that other libraries use to Weir's.
 */
export function checkKeys(
  owner: string,
  options: object,
  known: readonly string[],
  aliases: Readonly<Record<string, string>> = {},
): void {
  for (const key in checkObject(`${owner} options`, options)) {
    if (known.includes(key) || (options as Record<string, unknown>)[key] === undefined) continue;
    const meant = Object.hasOwn(aliases, key) ? aliases[key] : closest(key, known);
    const hint = meant ? `Did you mean "${meant}"?` : `The options are ${known.join(', ')}.`;
    throw new TypeError(`Unknown ${owner} option ${JSON.stringify(key)}. ${hint}`);
  }
}

/** The name that differs least from `key`, if it does so by at most three letters, and half. */
function closest(key: string, known: readonly string[]): string | undefined {
  const differences = known.map((name) => difference(key.toLowerCase(), name.toLowerCase()));
  return known[differences.indexOf(Math.min(...differences, key.length >> 1, 3))];
}

/** How many letters are left once a common start and a common end are taken off. */
function difference(a: string, b: string): number {
  let start = 0;
  let end = 0;
  while (start < a.length && a[start] === b[start]) start++;
  while (end < a.length && a.at(-end - 1) === b.at(-end - 1)) end++;
  return Math.max(a.length, b.length) - start - end;
}
