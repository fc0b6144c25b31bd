import {
  checkInteger,
  checkInterval,
  checkKeys,
  checkLimit,
  checkNumber,
  checkObject,
  invalid,
  optional,
} from '@weir/core';
import type { Cost, Limits, Rate } from './types.js';

/** A year. Keys must expire, so nothing in Redis may last for ever. */
export const MAX_DURATION = 365 * 24 * 3_600_000;

/** Redis's JSON keeps 14 digits. */
const MAX_COST = 1e14;

/** The name of a rate that was given alone. */
const UNNAMED = '';

const RATE_KEYS = ['limit', 'interval', 'burst'];

/** An amount for each rate, by name. */
export type Costs = ReadonlyMap<string, number>;

export interface CheckedLimits {
  concurrency: number;
  rates: ReadonlyMap<string, Rate>;
}

/** `prefix` goes before the options' names in errors. */
export function checkLimits({ concurrency, rate }: Limits, prefix = ''): CheckedLimits {
  if (concurrency === undefined && rate === undefined) {
    throw new TypeError(`Give ${prefix}concurrency, ${prefix}rate or both`);
  }
  return {
    concurrency: optional(checkLimit, `${prefix}concurrency`, concurrency, 1) ?? Infinity,
    rates: optional(checkRates, `${prefix}rate`, rate) ?? new Map(),
  };
}

function checkRates(option: string, rate: Rate | Record<string, Rate>): Map<string, Rate> {
  const given = Object.entries(checkObject(option, rate));
  if (!given.some(([, value]) => typeof value === 'object' && value !== null)) {
    return new Map([[UNNAMED, checkRate(option, rate as Rate)]]);
  }
  if (Object.hasOwn(rate, UNNAMED)) throw new TypeError(`${option} has an empty name`);
  const named = given.filter(([, each]) => each !== undefined);
  return new Map(named.map(([name, each]) => [name, checkRate(`${option}.${name}`, each as Rate)]));
}

function checkRate(option: string, rate: Rate): Rate {
  checkKeys(option, checkObject(option, rate), RATE_KEYS);
  const interval = checkInterval(`${option}.interval`, rate.interval);
  return {
    limit: checkLimit(`${option}.limit`, rate.limit, 1),
    interval: checkNumber(`${option}.interval`, interval, 1, MAX_DURATION),
    burst: optional(checkInteger, `${option}.burst`, rate.burst, 1),
  };
}

/** The largest cost that a rate can ever grant. */
export function capacityOf({ limit, burst }: Rate): number {
  return burst ?? limit;
}

/** The amounts that `cost` names, and no others. */
export function checkCost(cost: Cost, rates: CheckedLimits['rates']): Map<string, number> {
  const isRecord = typeof cost === 'object';
  const given = isRecord ? Object.entries(checkObject('cost', cost)) : [[UNNAMED, cost] as const];
  const costs = new Map<string, number>();
  for (const [name, amount] of given) {
    if (amount === undefined) continue;
    checkNumber(optionFor(name), checkInteger(optionFor(name), amount, 0), 0, MAX_COST);
    if (!rates.has(name)) throw unknownRate(optionFor(name), rates);
    costs.set(name, amount);
  }
  return costs;
}

/** What a start takes from every rate. */
export function costsOfStart(cost: Cost | undefined, rates: CheckedLimits['rates']): Costs {
  const costs = cost === undefined ? new Map<string, number>() : checkCost(cost, rates);
  for (const [name, rate] of rates) {
    const amount = costs.get(name) ?? 1;
    if (amount > capacityOf(rate)) {
      const most = `at most the ${rate.burst ? 'burst' : 'limit'} of ${capacityOf(rate)}`;
      throw invalid(optionFor(name), most, amount, 'number');
    }
    costs.set(name, amount);
  }
  return costs;
}

/** Costs go by name, so a local rate that matches no shared one would never be told any. */
export function checkLocalNames(local: CheckedLimits, { rates }: CheckedLimits): void {
  for (const name of local.rates.keys()) {
    if (rates.size > 0 && !rates.has(name))
      throw unknownRate(optionFor(name, 'whenDown.rate'), rates);
  }
}

function optionFor(name: string, option = 'cost'): string {
  return name === UNNAMED ? option : `${option}.${name}`;
}

function unknownRate(option: string, rates: CheckedLimits['rates']): TypeError {
  let known = `rates named ${[...rates.keys()].join(', ')}`;
  if (rates.size === 0) known = 'none';
  else if (rates.has(UNNAMED)) known = 'one rate, with no name';
  return new TypeError(`${option} matches no rate: this limit has ${known}`);
}
