import { once } from 'node:events';
import { request } from 'node:http';
import { until } from '../support.js';

export { until };

/** The address that a started command prints. */
export async function addressOf({ text }) {
  return (await until(() => /^Dashboard: (\S+)$/m.exec(text.stdout)))[1];
}

/** Unlike `fetch`, it sends exactly the headers that it is given. */
export async function ask(url, options) {
  const [response] = await once(request(url, { agent: false, ...options }).end(), 'response');
  return response;
}

export async function snapshotOf(url) {
  let text = '';
  for await (const chunk of (await ask(`${url}events`)).setEncoding('utf8')) {
    if ((text += chunk).includes('\n\n')) return JSON.parse(text.split('\n')[0].slice(6));
  }
}
