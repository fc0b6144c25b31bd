import type { Cluster, Redis } from 'ioredis';

export interface Script {
  name: string;
  lua: string;
  /** How many of the first arguments are keys. Default: 0. */
  keys?: number;
}

type ScriptMethod = (...args: string[]) => Promise<unknown>;

/** Strings in the reply come as buffers. ioredis sends the source again if Redis has forgotten it. */
export function runScript(
  redis: Redis | Cluster,
  script: Script,
  args: string[],
): Promise<unknown> {
  const { name, lua, keys = 0 } = script;
  if (!(name in redis)) redis.defineCommand(name, { lua, numberOfKeys: keys });
  return (redis as unknown as Record<string, ScriptMethod>)[`${name}Buffer`]!(...args);
}
