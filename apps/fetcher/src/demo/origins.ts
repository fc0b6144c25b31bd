import { Origin } from './origin.js';

const OUTAGE = 3000;
const SERVED_BEFORE_OUTAGE = 20;

export type Origins = Record<'healthy' | 'throttling' | 'crowded' | 'flaky', Origin>;

export async function startOrigins(files: Map<string, string>): Promise<Origins> {
  return {
    healthy: await new Origin(files, 'healthy').listen(),
    throttling: await new Origin(files, 'throttling').listen(),
    crowded: await new Origin(files, 'crowded').listen(),
    flaky: await new Origin(files, 'healthy').listen(),
  };
}

/** The outage starts by count, not by time, so that no machine is too fast or too slow to meet it. */
export function scheduleOutage(origin: Origin): void {
  origin.onServed = () => {
    if (origin.counts.served !== SERVED_BEFORE_OUTAGE) return;
    origin.behaviour = 'down';
    setTimeout(() => (origin.behaviour = 'healthy'), OUTAGE).unref();
  };
}
