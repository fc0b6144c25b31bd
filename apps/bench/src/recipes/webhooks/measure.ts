import { quantile } from '../../harness/summarize.js';
import { type Finding, milliseconds, times } from '../finding.js';
import type { Kind } from './receivers.js';
import { LIVE_KINDS, type Outcome, runWebhooks, tookAllInOrder } from './trial.js';

const LOAD = { tenants: 200, messages: 16, gap: 500, latency: 50, slowLatency: 400, timeout: 2000 };

const ofKind = (outcomes: Outcome[], kind: Kind): Outcome[] =>
  outcomes.filter((outcome) => outcome.kind === kind);

const p99 = (outcomes: Outcome[]): number =>
  quantile(
    outcomes.flatMap(({ delays }) => delays),
    0.99,
  );

export async function measure(): Promise<Finding> {
  // Otherwise the first run alone would pay for compiling fetch.
  await runWebhooks({ ...LOAD, messages: 3, withDead: true });
  const calm = await runWebhooks({ ...LOAD, withDead: false });
  const troubled = await runWebhooks({ ...LOAD, withDead: true });
  const finding: Finding = {
    method: `${LOAD.tenants} tenants are each sent ${LOAD.messages} messages, one each ${LOAD.gap} ms, and answer in ${LOAD.latency} ms. A tenth are flaky, and refuse every fourth call; a tenth are slow, and take ${LOAD.slowLatency} ms. Another tenth are healthy in one run and dead in the other: half of those hang until a timeout of ${LOAD.timeout / 1000} s, and half reset the connection. A time is from \`send\` to the reply.`,
    table: [['Live tenants', 'Got all, in order', 'p99, none dead', 'p99, some dead', 'Ratio']],
    verdicts: [],
  };
  for (const kind of LIVE_KINDS) {
    const tenants = ofKind(troubled, kind);
    const ordered = tenants.filter((tenant) => tookAllInOrder(tenant, LOAD.messages)).length;
    const share = `${ordered} of ${tenants.length}`;
    const [before, after] = [p99(ofKind(calm, kind)), p99(tenants)];
    const ratio = after / before;
    finding.table.push([kind, share, milliseconds(before), milliseconds(after), times(ratio)]);
    finding.verdicts.push(
      [`${kind}: ${share} in order`, 'all', ordered === tenants.length],
      [`${kind}: ${times(ratio)} the p99 with none dead`, 'at most 1.2×', ratio <= 1.2],
    );
  }
  return finding;
}
