import { mapSettled, Pool } from '@weir/pool';
import { RateLimiter, type RateLimiterOptions } from '@weir/rate-limiter';
import { isTransient } from '@weir/retry';
import type OpenAI from 'openai';

export type Quota = Record<'requests' | 'tokens', RateLimiterOptions>;
export type Prompt = { model: string; content: string; maxTokens: number; stream: boolean };
type Answer = PromiseSettledResult<string | null | undefined>;
type Reply = OpenAI.ChatCompletion;

export function answerAll(openai: OpenAI, quota: Quota, prompts: Prompt[]): Promise<Answer[]> {
  const pool = new Pool({
    maxWorkers: 64,
    rateLimit: { requests: new RateLimiter(quota.requests), tokens: new RateLimiter(quota.tokens) },
    retry: { retries: 8, retryIf: isTransient },
    pauseOnRetryAfter: true,
    runTimeout: 120_000,
  });
  return mapSettled(
    prompts,
    async (prompt, { signal, charge }) => {
      const { usage, choices } = await complete(openai, prompt, signal);
      if (usage) charge({ tokens: usage.total_tokens });
      return choices[0]?.message.content;
    },
    { pool, each: (prompt) => ({ cost: { tokens: estimate(prompt) } }) },
  );
}

function estimate({ content, maxTokens }: Prompt): number {
  return Math.ceil(content.length / 3) + maxTokens;
}

function complete({ chat }: OpenAI, prompt: Prompt, signal: AbortSignal): Promise<Reply> {
  const messages = [{ role: 'user' as const, content: prompt.content }];
  const body = { model: prompt.model, messages, max_completion_tokens: prompt.maxTokens };
  const options = { signal, maxRetries: 0 }; // The client's own retries would bypass the limiters.
  if (!prompt.stream) return chat.completions.create(body, options);
  return chat.completions
    .stream({ ...body, stream_options: { include_usage: true } }, options)
    .finalChatCompletion();
}
