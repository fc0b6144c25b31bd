import { invalid } from '@weir/core';
import { checkName } from '../checks.js';
import { globToRegExp, isGlob } from './glob.js';

export interface Queue {
  name: string;
  weight: number;
}

export interface QueuePlan {
  /** Drawn by weight, or else tried in order. */
  weighted: boolean;
  /** Names and globs as they were given, each exclusion with its `!`. */
  queues: Queue[];
}

const isExclusion = ({ name }: Queue): boolean => name.startsWith('!');

/** Reads `a,b` and `high=2,low=1`. */
function parseList(list: string): [string, unknown][] {
  const items = list.split(',').filter((item) => item.trim() !== '');
  return items.map((item) => {
    const [name, weight = '1'] = item.split(/=(.*)/s);
    return [name!.trim(), weight.trim() === '' || Number.isNaN(+weight) ? weight : +weight];
  });
}

function toEntries(queues: unknown): [unknown, unknown][] {
  if (typeof queues === 'string') return parseList(queues);
  if (Array.isArray(queues)) return queues.map((name) => [name, 1]);
  if (typeof queues === 'object' && queues !== null) return Object.entries(queues);
  throw invalid('queues', 'a string, an array of names or an object of weights', queues);
}

export function planQueues(queues: unknown): QueuePlan {
  const weights = new Map<string, number>();
  for (const [key, weight] of toEntries(queues)) {
    const name = checkName("A queue's name", key);
    // A worker's id lists its queues with commas.
    if (name.includes(',')) throw invalid("A queue's name", 'free of commas', name, 'string');
    if (typeof weight !== 'number' || !(weight >= 0 && weight < Infinity)) {
      throw invalid(
        `The weight of queue "${name}"`,
        'a finite number of at least 0',
        weight,
        'number',
      );
    }
    weights.set(name, (weights.get(name) ?? 0) + weight);
  }
  const entries = Array.from(weights, ([name, weight]) => ({ name, weight }));
  if (entries.every((entry) => isExclusion(entry) || entry.weight === 0)) {
    throw new RangeError('queues must name at least one queue to take jobs from');
  }
  return {
    weighted: typeof queues === 'string' ? queues.includes('=') : !Array.isArray(queues),
    queues: entries,
  };
}

function matcher(glob: string): (name: string) => boolean {
  const pattern = globToRegExp(glob);
  return (name) => glob === '*' || glob === name || (isGlob(glob) && pattern.test(name));
}

/**
 * The queues to take from, given the sorted names that Redis lists. Each has the place and weight of
 * its own name, or else of the first glob that matches it, or else of `*`.
 */
export function selectQueues({ queues }: QueuePlan, listed: readonly string[]): Queue[] {
  const exclusions = queues.filter(isExclusion).map(({ name }) => matcher(name.slice(1)));
  const entries = queues
    .filter((entry) => !isExclusion(entry))
    .map((entry) => ({ ...entry, matches: matcher(entry.name) }));
  const entryFor = (name: string): Queue | undefined =>
    entries.find((entry) => entry.name === name) ??
    entries.find((entry) => entry.name !== '*' && entry.matches(name)) ??
    entries.find((entry) => entry.name === '*');

  return entries
    .flatMap((entry) => {
      const names = isGlob(entry.name) ? listed : [entry.name];
      const own = names.filter((name) => entryFor(name) === entry);
      return own.map((name) => ({ name, weight: entry.weight }));
    })
    .filter(({ name, weight }) => weight > 0 && !exclusions.some((matches) => matches(name)));
}
