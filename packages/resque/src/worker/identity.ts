import { randomBytes } from 'node:crypto';
import { hostname } from 'node:os';
import type { Settings } from './settings.js';

/** The JSON that a worker's scripts know as `me`. A limit of `Infinity` is written as `false`. */
export function newIdentity(namespace: string, settings: Settings): string {
  const { queues, weighted, deadAfter, maxCrashes, maxPayloadSize } = settings;
  // The suffix stops a Ruby worker on this host from pruning us as a process it does not know,
  // and tells apart containers that share a host name and a pid.
  const host = `${hostname().replaceAll(':', '-')}+weir.${randomBytes(6).toString('hex')}`;
  return JSON.stringify({
    namespace,
    name: `${host}:${process.pid}`,
    queueList: queues.map(({ name }) => name).join(','),
    weighted,
    deadAfter: deadAfter < Infinity && Math.ceil(deadAfter),
    maxCrashes: maxCrashes < Infinity && maxCrashes,
    maxPayloadSize,
  });
}
