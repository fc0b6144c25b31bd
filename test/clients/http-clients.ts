// One request by each client, with its own retries turned off as the retry README says.
import Anthropic from '@anthropic-ai/sdk';
import { DynamoDBClient, ListTablesCommand } from '@aws-sdk/client-dynamodb';
import { request } from '@octokit/request';
import axios from 'axios';
import got from 'got';
import ky from 'ky';
import OpenAI from 'openai';
import { ensureOk } from '../../packages/retry/dist/index.js';

const signalFor = ({ signal, timeout }) => (timeout ? AbortSignal.timeout(timeout) : signal);

/** Each takes a URL, and either the caller's `signal` or a `timeout` for the client to enforce. */
export const clients = {
  fetch: async (url, options = {}) =>
    ensureOk(await fetch(url, { signal: signalFor(options) })).json(),
  axios: (url, options) => axios.get(url, { proxy: false, ...options }),
  got: (url, { signal, timeout } = {}) =>
    got(url, { retry: { limit: 0 }, signal, timeout: { request: timeout } }).json(),
  ky: (url, { signal, timeout = false } = {}) =>
    ky(url, { retry: { limit: 0 }, signal, timeout }).json(),
  octokit: (baseUrl, options = {}) =>
    request('GET /', { baseUrl, request: { signal: signalFor(options) } }),
  openai: (baseURL, options) =>
    new OpenAI({ baseURL, apiKey: 'dummy', maxRetries: 0 }).models.retrieve('any', options),
  anthropic: (baseURL, options) =>
    new Anthropic({ baseURL, apiKey: 'dummy', authToken: null, maxRetries: 0 }).models.retrieve(
      'any',
      {},
      options,
    ),
  aws: (endpoint, { signal, timeout } = {}) =>
    new DynamoDBClient({
      endpoint,
      // With these three given, the client has no reason to ask an instance's metadata service.
      region: 'us-east-1',
      credentials: { accessKeyId: 'dummy', secretAccessKey: 'dummy' },
      defaultsMode: 'standard',
      maxAttempts: 1,
      requestHandler: { requestTimeout: timeout, throwOnRequestTimeout: true },
    }).send(new ListTablesCommand({}), { abortSignal: signal }),
};
