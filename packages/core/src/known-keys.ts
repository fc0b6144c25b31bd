import { checkObject } from './checks.js';

/** The options of one method, for `checkCallKeys`. */
export interface CallKeys {
  readonly known: readonly string[];
  /** Maps the names that other libraries use for an option to Weir's. */
  readonly aliases: Readonly<Record<string, string>>;
}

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
    if (known.includes(key) || !isSet(options, key)) continue;
    const meant = Object.hasOwn(aliases, key) ? aliases[key] : closest(key, known);
    const hint = meant ? `Did you mean "${meant}"?` : `The options are ${known.join(', ')}.`;
    throw new TypeError(`Unknown ${owner} option ${JSON.stringify(key)}. ${hint}`);
  }
}

/**
 * Refuses a key that is an alias or a misspelling of an option which was not given. Other keys
 * pass, because callers hand on larger objects, such as a task's context, for the `signal` in them.
 */
export function checkCallKeys(options: object, { known, aliases }: CallKeys): void {
  for (const key in options) {
    if (known.includes(key)) continue;
    const meant = Object.hasOwn(aliases, key) ? aliases[key] : misspelt(key, known);
    if (meant !== undefined && isSet(options, key) && !isSet(options, meant)) {
      throw new TypeError(`Unknown option ${JSON.stringify(key)}. Did you mean "${meant}"?`);
    }
  }
}

function isSet(options: object, key: string): boolean {
  return (options as Record<string, unknown>)[key] !== undefined;
}

/** The name fewest edits from `key`, unless that takes over three, or changes over half of it. */
function closest(key: string, known: readonly string[]): string | undefined {
  const distances = known.map((name) => editDistance(key, name));
  const least = Math.min(...distances);
  return least <= Math.min(3, key.length / 2) ? known[distances.indexOf(least)] : undefined;
}

/**
 * Stricter than `closest`, since a wrong guess here would fail a good call: one edit at most, and
 * not to the first letter, which is all that tells `height` from `weight`.
 */
function misspelt(key: string, known: readonly string[]): string | undefined {
  return known.find(
    (name) =>
      Math.abs(name.length - key.length) <= 1 &&
      name[0] === key[0]?.toLowerCase() &&
      editDistance(key, name) <= 1,
  );
}

/** How many letters must be added, dropped, changed or swapped with the next. Case is ignored. */
function editDistance(first: string, second: string): number {
  const a = first.toLowerCase();
  const b = second.toLowerCase();
  // rows[i][j] is the distance between the first i letters of `a` and the first j of `b`.
  const rows = [Array.from({ length: b.length + 1 }, (_, j) => j)];
  for (let i = 1; i <= a.length; i++) {
    const above = rows[i - 1]!;
    const row = [i];
    for (let j = 1; j <= b.length; j++) {
      const changed = above[j - 1]! + (a[i - 1] === b[j - 1] ? 0 : 1);
      const isSwap = i > 1 && j > 1 && a[i - 1] === b[j - 2] && a[i - 2] === b[j - 1];
      const swapped = isSwap ? rows[i - 2]![j - 2]! + 1 : Infinity;
      row.push(Math.min(above[j]! + 1, row[j - 1]! + 1, changed, swapped));
    }
    rows.push(row);
  }
  return rows[a.length]![b.length]!;
}
