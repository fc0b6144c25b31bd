import { type Finding, percent, times } from '../finding.js';
import type { Rate } from './server.js';
import { runBatch } from './trial.js';

const PROMPTS = 600;
const perSecond = (limit: number): Rate => ({ limit, interval: 1000, burst: limit });

/** A prompt costs about 60 tokens, so the quota that does not bind is a fifth wider than needed. */
const QUOTAS = {
  Tokens: { requests: perSecond(120), tokens: perSecond(6000) },
  Requests: { requests: perSecond(100), tokens: perSecond(7200) },
};

export async function measure(): Promise<Finding> {
  const finding: Finding = {
    method: `${PROMPTS} prompts, a quarter of them streamed, each estimated at about four times its true cost and answered in 20 to 100 ms. The server has a token bucket for requests and one for tokens, which each hold one second's worth. The least time is when they could first admit the last call.`,
    table: [['The tighter quota', 'Answered', 'Calls refused', 'Time over the least']],
    verdicts: [],
  };
  for (const [name, quota] of Object.entries(QUOTAS)) {
    const reading = await runBatch({ prompts: PROMPTS, quota, wordTime: 2 });
    const { answered } = reading;
    const refused = reading.refused / reading.calls;
    const ratio = reading.elapsed / reading.leastTime;
    finding.table.push([name, String(answered), percent(refused), times(ratio)]);
    finding.verdicts.push(
      [`${name}: ${answered} answered`, `all ${PROMPTS}`, answered === PROMPTS],
      [`${name}: ${percent(refused)} refused`, 'at most 2%', refused <= 0.02],
      [`${name}: ${times(ratio)} the least time`, 'at most 1.25×', ratio <= 1.25],
    );
  }
  return finding;
}
