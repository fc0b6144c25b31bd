import { type Launch, SideProcess } from './side-process.js';
import type { Workload } from './workload.js';

export interface MeasureOptions extends Launch {
  /** A third of the turns, after at most one warm-up. */
  quick?: boolean | undefined;
}

/** For each side by name, the cost of an operation in each measured turn. */
export type Samples = Map<string, number[]>;

export async function measure(workload: Workload, options: MeasureOptions): Promise<Samples> {
  const fixture = await workload.fixture?.();
  const sides = workload.sides.map(({ name }) => new SideProcess(name, options));
  const ready: SideProcess[] = [];
  try {
    for (const side of sides) {
      await side.ask({
        type: 'setup',
        workload: workload.name,
        side: side.name,
        fixture: fixture?.value,
      });
      ready.push(side);
    }
    const samples = await takeTurns(workload, sides, options);
    for (let side; (side = ready.pop());) await side.ask({ type: 'teardown' });
    return samples;
  } finally {
    // Any side still here follows a failure, and that failure is the one to report.
    await Promise.allSettled(ready.map((side) => side.ask({ type: 'teardown' })));
    await Promise.all(sides.map((side) => side.stop()));
    await fixture?.teardown?.();
  }
}

async function takeTurns(
  { turns = 9, warmUps = 3 }: Workload,
  sides: SideProcess[],
  { quick = false }: MeasureOptions,
): Promise<Samples> {
  if (quick) [turns, warmUps] = [Math.ceil(turns / 3), Math.min(warmUps, 1)];
  const samples: Samples = new Map(sides.map(({ name }) => [name, []]));
  for (let round = 0; round < warmUps + turns; round++) {
    // The sides take it in turn to open a round, so that drift in the machine favours none.
    const first = round % sides.length;
    for (const side of [...sides.slice(first), ...sides.slice(0, first)]) {
      const cost = await side.ask({ type: 'turn' });
      if (round >= warmUps) samples.get(side.name)!.push(cost!);
    }
  }
  return samples;
}
