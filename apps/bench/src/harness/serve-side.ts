import { setTimeout as sleep } from 'node:timers/promises';
import type { Group, Trial, Unit } from './workload.js';

export type Request =
  | { type: 'setup'; workload: string; side: string; fixture: unknown }
  | { type: 'turn' }
  | { type: 'teardown' };

export type Reply = { cost: number | undefined } | { error: string };

/**
 * Waits, for half a second at most, until the collector and the compiler have stopped working in
 * the background, where they would slow the next side. Forcing a collection instead would discard
 * optimized code, and so undo the warm-up.
 */
async function fallQuiet(): Promise<void> {
  for (let tries = 0; tries < 50; tries++) {
    const before = process.cpuUsage();
    await sleep(10);
    const { user, system } = process.cpuUsage(before);
    if (user + system < 2_000) return;
  }
}

const meters: Record<Unit, () => number> = {
  ns: () => performance.now() * 1e6,
  B: () => {
    globalThis.gc!();
    const { heapUsed, arrayBuffers } = process.memoryUsage();
    return heapUsed + arrayBuffers;
  },
};

/** Makes this process one side of one workload, which takes a turn when its parent asks. */
export function serveSide(groups: Group[]): void {
  let trial: Trial;
  let takeTurn: () => Promise<number>;

  async function setUp(request: Request & { type: 'setup' }): Promise<void> {
    const workload = groups
      .flatMap((group) => group.workloads)
      .find(({ name }) => name === request.workload);
    const side = workload?.sides.find(({ name }) => name === request.side);
    if (!workload || !side) throw new Error(`"${request.workload}" has no side "${request.side}"`);
    const operations = side.operations ?? workload.operations;
    const read = meters[workload.unit ?? 'ns'];
    trial = await side.setup({ operations, fixture: request.fixture });
    takeTurn = async () => {
      await trial.prepare?.();
      const before = read();
      const result = await trial.run();
      const cost = read() - before;
      workload.check(trial.finish ? await trial.finish(result) : result, operations);
      return cost / operations;
    };
  }

  async function handle(request: Request): Promise<number | undefined> {
    if (request.type === 'turn') {
      const cost = await takeTurn();
      await fallQuiet();
      return cost;
    }
    await (request.type === 'setup' ? setUp(request) : trial.teardown?.());
    return undefined;
  }

  const reply = (message: Reply): unknown => process.send?.(message);
  process.on('message', (request: Request) => {
    handle(request).then(
      (cost) => reply({ cost }),
      (error: unknown) =>
        reply({ error: (error instanceof Error && error.stack) || String(error) }),
    );
  });
  process.on('disconnect', () => process.exit());
}
