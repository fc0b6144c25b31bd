import OpenAI from 'openai';
import { randomIntegers } from '../../loads/random.js';
import { answerAll, type Prompt } from './program.js';
import {
  answerTo,
  type ModelOptions,
  type Rate,
  startModel,
  tokensFor,
  type Traffic,
} from './server.js';

export interface BatchTrial extends ModelOptions {
  prompts: number;
  /** What the program is told. Default: the server's true quota. */
  toldQuota?: ModelOptions['quota'];
}

export interface BatchReading extends Traffic {
  /** Prompts that got their own answer, whole. */
  answered: number;
  elapsed: number;
  /** Milliseconds before the quota that it was told could admit the last call, however the calls were sent. */
  leastTime: number;
}

/** From 10 to 50 words, so the estimate is several times the true cost. Every fourth is streamed. */
function makePrompts(count: number): Prompt[] {
  return randomIntegers(count, 41).map((extra, index) => ({
    model: 'mirror',
    content: [index, ...Array.from({ length: 9 + extra }, (_, word) => `w${word}`)].join(' '),
    maxTokens: 200,
    stream: index % 4 === 0,
  }));
}

const timeFor = (total: number, { limit, interval, burst }: Rate): number =>
  ((total - burst) * interval) / limit;

export async function runBatch(trial: BatchTrial): Promise<BatchReading> {
  const { quota, toldQuota = quota } = trial;
  const prompts = makePrompts(trial.prompts);
  const tokens = prompts.reduce((sum, { content }) => sum + tokensFor(content), 0);
  const server = await startModel(trial);
  try {
    const openai = new OpenAI({ baseURL: server.url, apiKey: 'unused' });
    const start = performance.now();
    const results = await answerAll(openai, toldQuota, prompts);
    const elapsed = performance.now() - start;
    const answered = results.filter(
      (result, index) =>
        result.status === 'fulfilled' && result.value === answerTo(prompts[index]!.content),
    ).length;
    const leastTime = Math.max(
      timeFor(prompts.length, toldQuota.requests),
      timeFor(tokens, toldQuota.tokens),
    );
    return { ...server.traffic, answered, elapsed, leastTime };
  } finally {
    server.close();
  }
}
