import type { Cost } from '../api/task.js';

/** `undefined` stands for a limiter that has no name. */
export type RateName = string | undefined;

/** What a cost says of one limiter, if anything. */
export function weightIn(cost: Cost | undefined, name: RateName): number | undefined {
  if (typeof cost !== 'object') return name === undefined ? cost : undefined;
  return name !== undefined && Object.hasOwn(cost, name) ? cost[name] : undefined;
}

/** Throws if part of a cost would reach none of these limiters, and so be lost silently. */
export function checkCostNames(cost: Cost, names: readonly RateName[]): void {
  const named = names.filter((name) => name !== undefined).map((name) => JSON.stringify(name));
  const known = named.length > 0 ? `The rate limits are ${named.join(', ')}` : 'None has a name';
  if (typeof cost === 'number') {
    if (named.length === 0 || names.includes(undefined)) return;
    throw new TypeError(`cost must name its rate limit, got ${cost}. ${known}`);
  }
  for (const name of Object.keys(cost)) {
    if (names.includes(name)) continue;
    throw new TypeError(`cost names ${JSON.stringify(name)}, which is no rate limit. ${known}`);
  }
}
