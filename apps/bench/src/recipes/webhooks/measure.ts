import { quantile } from '../../harness/summarize.js';
import { type Finding, milliseconds, times } from '../finding.js';
import type { Kind } from './receivers.js';
import { LIVE_KINDS, type Outcome, runWebhooks, tookAllInOrder } from './trial.js';

const LOAD = { tenants: 200, messages: 16, gap: 500, latency: 50, slowLatency: 400, timeout: 2000 };

/** One stall of the machine is enough to set a run's p99. */
const RUNS = 3;

const ofKind = (outcomes: Outcome[], kind: Kind): Outcome[] =>
  outcomes.filter((outcome) => outcome.kind === kind);

const p99 = (outcomes: Outcome[]): number =>
  quantile(
    outcomes.flatMap(({ delays }) => delays),
    0.99,
  );

const medianP99 = (runs: Outcome[][], kind: Kind): number =>
  quantile(
    runs.map((outcomes) => p99(ofKind(outcomes, kind))),
    0.5,
  );

export async function measure(): Promise<Finding> {
  // Otherwise the first run alone would pay for compiling fetch.
  await runWebhooks({ ...LOAD, messages: 3, withDead: true });
  const calm: Outcome[][] = [];
  const troubled: Outcome[][] = [];
  for (let run = 0; run < RUNS; run++) {
    calm.push(await runWebhooks({ ...LOAD, withDead: false }));
    troubled.push(await runWebhooks({ ...LOAD, withDead: true }));
  }
  const finding: Finding = {
    method: `${LOAD.tenants} tenants are each sent ${LOAD.messages} messages, one each ${LOAD.gap} ms, and answer in ${LOAD.latency} ms. A tenth are flaky, and refuse every fourth call; a tenth are slow, and take ${LOAD.slowLatency} ms. Another tenth are healthy in one run and dead in the other: half of those hang until a timeout of ${LOAD.timeout / 1000} s, and half reset the connection. A time is from \`send\` to the reply. Counts are over ${RUNS} runs, and p99 is their median.`,
    table: [['Live tenants', 'Got all, in order', 'p99, none dead', 'p99, some dead', 'Ratio']],
    verdicts: [],
  };
  for (const kind of LIVE_KINDS) {
    const tenants = ofKind(troubled.flat(), kind);
    const ordered = tenants.filter((tenant) => tookAllInOrder(tenant, LOAD.messages)).length;
    const share = `${ordered} of ${tenants.length}`;
    const [before, after] = [medianP99(calm, kind), medianP99(troubled, kind)];
    const ratio = after / before;
    finding.table.push([kind, share, milliseconds(before), milliseconds(after), times(ratio)]);
    finding.verdicts.push(
      [`${kind}: ${share} in order`, 'all', ordered === tenants.length],
      [`${kind}: ${times(ratio)} the p99 with none dead`, 'at most 1.2×', ratio <= 1.2],
    );
  }
  return finding;
}
