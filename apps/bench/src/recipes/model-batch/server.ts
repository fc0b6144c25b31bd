import type { ServerResponse } from 'node:http';
import { json } from 'node:stream/consumers';
import { setTimeout as sleep } from 'node:timers/promises';
import { type Loopback, serve } from '../loopback.js';

export interface Rate {
  limit: number;
  interval: number;
  burst: number;
}

export interface ModelOptions {
  quota: Record<'requests' | 'tokens', Rate>;
  /** Milliseconds that each word of an answer takes. */
  wordTime: number;
  /** How many of the first streams break off after one word. */
  brokenStreams?: number;
}

export interface Traffic {
  calls: number;
  refused: number;
  streamed: number;
}

interface Body {
  messages: [{ content: string }];
  stream?: boolean;
  stream_options?: { include_usage?: boolean };
}

/** The model says a prompt's words backwards. */
export const answerTo = (content: string): string => content.split(' ').reverse().join(' ');

/** A word is a token, in the prompt and in the answer. */
export const tokensFor = (content: string): number => 2 * content.split(' ').length;

/** Not a `RateLimiter`, so that a fault in that one cannot pass by being on both sides. */
class Bucket {
  #level: number;
  #filledAt = performance.now();

  constructor(private readonly rate: Rate) {
    this.#level = rate.burst;
  }

  /** Milliseconds until it holds `amount`: 0 or less if it does now. */
  waitFor(amount: number): number {
    const { limit, interval, burst } = this.rate;
    const now = performance.now();
    this.#level = Math.min(burst, this.#level + ((now - this.#filledAt) * limit) / interval);
    this.#filledAt = now;
    return ((amount - this.#level) * interval) / limit;
  }

  take(amount: number): void {
    this.#level -= amount;
  }
}

/** A chat completions API that refuses calls beyond its quota, and tells their cost only at the end. */
export async function startModel(options: ModelOptions): Promise<Loopback & { traffic: Traffic }> {
  const { quota, wordTime, brokenStreams = 0 } = options;
  const requests = new Bucket(quota.requests);
  const tokens = new Bucket(quota.tokens);
  const traffic = { calls: 0, refused: 0, streamed: 0 };

  async function stream(response: ServerResponse, words: string[], usage?: object): Promise<void> {
    const breaks = traffic.streamed++ < brokenStreams;
    const send = (chunk: object): boolean =>
      response.write(`data: ${JSON.stringify({ id: 'chat', ...chunk })}\n\n`);
    response.writeHead(200, { 'content-type': 'text/event-stream' });
    for (const content of words) {
      send({ choices: [{ index: 0, delta: { role: 'assistant', content } }] });
      await sleep(wordTime);
      if (breaks) return void response.destroy();
    }
    send({ choices: [{ index: 0, delta: {}, finish_reason: 'stop' }] });
    if (usage) send({ choices: [], usage });
    response.end('data: [DONE]\n\n');
  }

  const server = await serve(async (request, response) => {
    const body = (await json(request)) as Body;
    const [{ content }] = body.messages;
    const usage = { total_tokens: tokensFor(content) };
    const wait = Math.ceil(Math.max(requests.waitFor(1), tokens.waitFor(usage.total_tokens)));
    traffic.calls++;
    response.setHeader('content-type', 'application/json');
    if (wait > 0) {
      traffic.refused++;
      response.writeHead(429, { 'retry-after-ms': wait });
      return void response.end(JSON.stringify({ error: { message: 'Rate limit reached' } }));
    }
    requests.take(1);
    tokens.take(usage.total_tokens);

    const answer = answerTo(content);
    const words = answer.split(/(?= )/);
    if (body.stream) {
      return stream(response, words, body.stream_options?.include_usage ? usage : undefined);
    }
    await sleep(wordTime * words.length);
    const message = { role: 'assistant', content: answer };
    response.end(JSON.stringify({ choices: [{ index: 0, message }], usage }));
  });
  return { ...server, traffic };
}
