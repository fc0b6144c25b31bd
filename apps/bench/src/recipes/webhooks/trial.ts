import { setTimeout as sleep } from 'node:timers/promises';
import { createWebhooks } from './program.js';
import { type Kind, type Receiver, startReceivers } from './receivers.js';

export interface WebhookTrial {
  tenants: number;
  /** For each tenant. */
  messages: number;
  /** Milliseconds between one tenant's messages. The tenants are spread evenly over it. */
  gap: number;
  latency: number;
  slowLatency: number;
  timeout: number;
  /** If false, the tenants that would be dead get the same messages, and are healthy. */
  withDead: boolean;
}

export interface Outcome extends Receiver {
  /** Milliseconds from `send` to the reply, for each message that was delivered. */
  delays: number[];
}

export const LIVE_KINDS: Kind[] = ['healthy', 'flaky', 'slow'];

/** The kinds in each twenty tenants. */
const MIX: Kind[] = [
  ...(['hanging', 'slow', 'flaky'] as const),
  ...Array<Kind>(7).fill('healthy'),
  ...(['resetting', 'slow', 'flaky'] as const),
  ...Array<Kind>(7).fill('healthy'),
];

export const tookAllInOrder = ({ taken }: Receiver, messages: number): boolean =>
  taken.length === messages && taken.every((number, index) => number === index);

/** Ends when the live tenants' messages have settled. Gives the tenants that live in every trial. */
export async function runWebhooks(trial: WebhookTrial): Promise<Outcome[]> {
  const { tenants, messages, gap, withDead } = trial;
  const isLive = (index: number): boolean => LIVE_KINDS.includes(MIX[index % MIX.length]!);
  const outcomes = Array.from({ length: tenants }, (_, index): Outcome => {
    const kind = isLive(index) || withDead ? MIX[index % MIX.length]! : 'healthy';
    const latency = kind === 'slow' ? trial.slowLatency : trial.latency;
    return { kind, latency, calls: 0, taken: [], delays: [] };
  });
  const server = await startReceivers(outcomes);
  const { send, pool } = createWebhooks((id) => ({
    url: `${server.url}/${id}`,
    backlog: 100,
    perSecond: 10,
    timeout: trial.timeout,
  }));
  try {
    const deliveries: Promise<unknown>[] = [];
    const start = performance.now();
    for (let sent = 0; sent < tenants * messages; sent++) {
      const early = start + (sent * gap) / tenants - performance.now();
      if (early > 0) await sleep(early);
      const index = sent % tenants;
      const sentAt = performance.now();
      const delivery = send(String(index), { number: Math.floor(sent / tenants) }).then(
        () => outcomes[index]!.delays.push(performance.now() - sentAt),
        () => {}, // A failure shows as a gap in what the receiver took.
      );
      if (isLive(index)) deliveries.push(delivery);
    }
    await Promise.all(deliveries);
    return outcomes.filter((_, index) => isLive(index));
  } finally {
    await pool.close({ mode: 'abort' });
    server.close();
  }
}
