import type { Group, Trial, Unit } from './workload.js';

export type Request =
  | { type: 'setup'; workload: string; side: string; fixture: unknown }
  | { type: 'turn'; collect: boolean }
  | { type: 'teardown' };

export type Reply = { cost: number | undefined } | { error: string };

function collectGarbage(): void {
  if (!globalThis.gc) throw new Error('A side needs --expose-gc');
  globalThis.gc();
}

const meters: Record<Unit, () => number> = {
  ns: () => performance.now() * 1e6,
  B: () => {
    collectGarbage();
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
      // Left to itself, the collector would run in the background during another side's turn.
      if (request.collect) collectGarbage();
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
