import { invalid } from '@weir/core';
import { checkName } from '../checks.js';

export interface QueuePlan {
  /** Drawn by weight, or else tried in order. */
  weighted: boolean;
  queues: { name: string; weight: number }[];
}

/** Reads `a,b` and `high=2,low=1`. */
function parseList(list: string): [string, unknown][] {
  const items = list.split(',').filter((item) => item.trim() !== '');
  return items.map((item) => {
    const [name, weight = '1'] = item.split(/=(.*)/s);
    return [name!.trim(), Number.isNaN(Number(weight)) ? weight : Number(weight)];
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
    if (typeof weight !== 'number' || !(weight > 0 && weight < Infinity)) {
      throw invalid(`The weight of queue "${name}"`, 'a finite number above 0', weight, 'number');
    }
    weights.set(name, (weights.get(name) ?? 0) + weight);
  }
  if (weights.size === 0) throw new RangeError('queues must name at least one queue');
  return {
    weighted: typeof queues === 'string' ? queues.includes('=') : !Array.isArray(queues),
    queues: Array.from(weights, ([name, weight]) => ({ name, weight })),
  };
}
