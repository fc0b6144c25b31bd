import { once } from 'node:events';
import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import { mapSettled } from '@weir/pool';
import { ensureOk } from '@weir/retry';
import { type Call, describe, keepBusy, readmePool, unloadedLatency } from './load.js';
import { freePort, LOOPBACK, type Servers } from './servers.js';

const HANDLER_TIME = 60;
const QUEUE_RATE = 500;
const CONNECTIONS = 20;
const JOB = 300;
const MEASURED = 6000;

const configuration = (port: number, upstream: number): string => `
  daemon off;
  master_process off;
  pid nginx.pid;
  error_log stderr crit;
  events { worker_connections 4096; }
  http {
    access_log off;
    ${['client_body', 'proxy', 'fastcgi', 'uwsgi', 'scgi'].map((use) => `${use}_temp_path ${use};`).join(' ')}
    limit_req_zone $server_port zone=quota:1m rate=10r/s;
    limit_req_zone $server_port zone=queue:1m rate=${QUEUE_RATE}r/s;
    limit_conn_zone $server_port zone=connections:1m;
    upstream handler { server ${LOOPBACK}:${upstream}; keepalive 256; }
    server {
      listen ${LOOPBACK}:${port};
      proxy_http_version 1.1;
      proxy_set_header Connection "";
      location /free { proxy_pass http://handler; }
      location /quota { limit_req zone=quota burst=5 nodelay; limit_req_status 429; proxy_pass http://handler; }
      location /queue { limit_req zone=queue burst=100000; proxy_pass http://handler; }
      location /connections { limit_conn connections ${CONNECTIONS}; proxy_pass http://handler; }
    }
  }`;

/** Rows of what nginx limits, and how the README's pool did. */
export async function againstNginx(servers: Servers): Promise<string[][]> {
  const handler = createServer((_, response) => setTimeout(() => response.end('ok'), HANDLER_TIME));
  await once(handler.listen(0, LOOPBACK), 'listening');
  try {
    const port = await freePort();
    const get = (path: string) => async () =>
      ensureOk(await fetch(`http://${LOOPBACK}:${port}/${path}`)).text();
    const text = configuration(port, (handler.address() as AddressInfo).port);
    const file = servers.write('nginx.conf', text);
    await servers.start('nginx', ['-p', servers.folder, '-e', 'stderr', '-c', file], get('free'));
    const unloaded = await unloadedLatency(get('free'));

    /** The pools start half a second apart. */
    const load = async (
      path: string,
      rate: number,
      pools: number,
      from: number,
    ): Promise<string> => {
      const tallies = Array.from({ length: pools }, (_, index) =>
        keepBusy(get(path), { start: 500 * index, from, to: from + MEASURED }),
      );
      return describe(await Promise.all(tallies), (rate * MEASURED) / 1000, unloaded);
    };
    // The job makes only ten calls a second, so it can run beside the rest.
    const job = finishJob(get('quota'));
    const queue = `\`limit_req\` queueing at ${QUEUE_RATE} a second`;
    const rows = [
      [queue, await load('queue', QUEUE_RATE, 1, 6000)],
      [`${queue}, six pools`, await load('queue', QUEUE_RATE, 6, 14_000)],
      [
        `\`limit_conn\` ${CONNECTIONS}`,
        await load('connections', (1000 * CONNECTIONS) / unloaded, 1, 3000),
      ],
    ];
    return [['`limit_req` at 10 a second, `burst=5 nodelay`, 429', await job], ...rows];
  } finally {
    handler.close().closeAllConnections();
  }
}

async function finishJob(call: Call): Promise<string> {
  const pool = readmePool();
  const startedAt = performance.now();
  let calls = 0;
  const counted = (): Promise<unknown> => {
    calls++;
    return call();
  };
  const results = await mapSettled(Array.from({ length: JOB }), counted, { pool });
  const seconds = ((performance.now() - startedAt) / 1000).toFixed(1);
  const done = results.filter(({ status }) => status === 'fulfilled').length;
  await pool.close();
  return `${done} of ${JOB} tasks done in ${seconds} s, with ${calls - done} refusals`;
}
