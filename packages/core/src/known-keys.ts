import { checkObject } from './checks.js';

/**
 * Refuses options that `owner` does not have, and suggests the one that was probably meant.
 * `aliases` maps the names that other libraries use to Weir's.
 */
export function checkKeys(
  owner: string,
  options: object,
  known: readonly string[],
  aliases?: Readonly<Record<string, string>>,
): void {
  for (const key in checkObject(`${owner} options`, options)) {
    if (known.includes(key) || (options as Record<string, unknown>)[key] === undefined) continue;
    const meant = aliases && Object.hasOwn(aliases, key) ? aliases[key] : closest(key, known);
    const hint = meant ? `Did you mean "${meant}"?` : `The options are ${known.join(', ')}.`;
    throw new TypeError(`Unknown ${owner} option ${JSON.stringify(key)}. ${hint}`);
  }
}

function closest(key: string, known: readonly string[]): string | undefined {
  let best: string | undefined;
  let bestDistance = Math.min(key.length / 2, 3) + 0.5;
  for (const candidate of known) {
    const distance = editDistance(key.toLowerCase(), candidate.toLowerCase());
    if (distance < bestDistance) [best, bestDistance] = [candidate, distance];
  }
  return best;
}

function editDistance(a: string, b: string): number {
  let above = Array.from({ length: b.length + 1 }, (_, column) => column);
  for (let i = 0; i < a.length; i++) {
    const row = [i + 1];
    for (let j = 0; j < b.length; j++) {
      row.push(Math.min(row[j]! + 1, above[j + 1]! + 1, above[j]! + (a[i] === b[j] ? 0 : 1)));
    }
    above = row;
  }
  return above[b.length]!;
}
