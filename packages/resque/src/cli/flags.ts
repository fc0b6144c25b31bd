// The command line, in the syntax of Go's flag package, which `util.parseArgs` cannot read.

export const USAGE = `Usage: weir-resque <jobs module> -queues=<list> [flags]

The module exports the handlers by class name, one by one or as its default export.
A flag takes one dash or two, and its value after "=" or a space.

  -queues LIST          "high,low" in strict order, or "high=2,low=1" by weight;
                        "mail_*" is a glob, and "*,!rails" leaves a queue out
  -interval SECONDS     sleep when every queue is empty (5)
  -concurrency N        jobs at once (25)
  -connections N        most connections to Redis (2); the worker needs only one
  -uri URI              redis://, rediss:// or unix:// (the variable that REDIS_PROVIDER
                        names, else REDIS_URL, else redis://localhost:6379/)
  -namespace PREFIX     prefix of every key, colon included (resque:)
  -exit-on-complete     exit once the queues are empty
  -use-number           no effect: large integers always arrive exact, as bigint
  -tls-cert FILE        PEM certificates to trust as well, for rediss://
  -insecure-tls         do not verify the server's certificate
  -dead-after SECONDS   silence after which this worker's jobs are put back (60)
  -max-crashes N        worker deaths after which a job goes to the failed list (5)
  -max-payload-size N   bytes above which a payload goes to the failed list (16777216)
  -help

QUIT, TERM and INT stop the polling, and wait for running jobs.
Another one, a second or more later, aborts those jobs and puts them back.
USR2 pauses the polling, and CONT resumes it.`;

/** A mistake in the command line. */
export class UsageError extends Error {}

function refuse(flag: string, expected: string, value: string): never {
  throw new UsageError(`-${flag} must be ${expected}, got ${JSON.stringify(value)}`);
}

const text = (_: string, value: string): string => value;

function count(flag: string, value: string): number {
  return /^\d+$/.test(value) && Number(value) > 0
    ? Number(value)
    : refuse(flag, 'an integer of at least 1', value);
}

/** Reads seconds, and gives milliseconds. */
const seconds =
  (min: number) =>
  (flag: string, value: string): number =>
    value.trim() !== '' && Number(value) >= min
      ? Number(value) * 1000
      : refuse(flag, `a number of seconds, at least ${min}`, value);

function toggle(flag: string, value: string): boolean {
  if (/^(1|t|true)$/i.test(value)) return true;
  return /^(0|f|false)$/i.test(value) ? false : refuse(flag, 'true or false', value);
}

const READERS = {
  queues: text,
  interval: seconds(0),
  concurrency: count,
  connections: count,
  uri: text,
  namespace: text,
  'exit-on-complete': toggle,
  'use-number': toggle,
  'tls-cert': text,
  'insecure-tls': toggle,
  'dead-after': seconds(0.1),
  'max-crashes': count,
  'max-payload-size': count,
  help: toggle,
  h: toggle,
};

export type Flags = { [Name in keyof typeof READERS]?: ReturnType<(typeof READERS)[Name]> };

export function parseFlags(argv: readonly string[]): { flags: Flags; operands: string[] } {
  const flags: Record<string, unknown> = {};
  const operands: string[] = [];
  const rest = [...argv];
  for (let arg; (arg = rest.shift()) !== undefined;) {
    const [, name, inline] = /^--?([^=]+)(?:=(.*))?$/s.exec(arg) ?? [];
    if (arg === '--') operands.push(...rest.splice(0));
    else if (name === undefined) operands.push(arg);
    else {
      if (!Object.hasOwn(READERS, name)) throw new UsageError(`Unknown flag -${name}`);
      const read = READERS[name as keyof Flags];
      const value = inline ?? (read === toggle ? 'true' : rest.shift());
      if (value === undefined) throw new UsageError(`-${name} needs a value`);
      flags[name] = read(name, value);
    }
  }
  return { flags, operands };
}
