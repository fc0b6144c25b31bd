import { execFile } from 'node:child_process';
import { fileURLToPath } from 'node:url';
import { promisify } from 'node:util';
import { describe, type Schedule, type Tally, unloadedLatency } from './load.js';
import { connect, USER } from './query.js';
import { freePort, LOOPBACK, type Servers } from './servers.js';

const CONNECTIONS = 20;
const PROCESSES = 4;
const [FROM, TO] = [10_000, 16_000];

const configuration = (port: number, postgresPort: number): string => `
[databases]
postgres = host=${LOOPBACK} port=${postgresPort} user=${USER}
[pgbouncer]
listen_addr = ${LOOPBACK}
listen_port = ${port}
unix_socket_dir =
auth_type = any
pool_mode = transaction
default_pool_size = ${CONNECTIONS}
max_client_conn = 2100
`;

async function timeQuery(port: number): Promise<number> {
  const { query, close } = connect(port);
  return unloadedLatency(query).finally(close);
}

async function runClient(port: number, schedule: Schedule): Promise<Tally> {
  const script = fileURLToPath(new URL('postgres-client.js', import.meta.url));
  const plan = JSON.stringify({ port, schedule });
  const { stdout } = await promisify(execFile)(process.execPath, [script, plan]);
  return JSON.parse(stdout) as Tally;
}

/** A row for processes that start a second apart, each with the README's pool. */
export async function againstPostgres(servers: Servers): Promise<string[][]> {
  servers.run('initdb', ['-D', 'data', '-U', USER, '--auth=trust', '--no-sync', '--no-locale']);
  const postgresPort = await freePort();
  const options = ['-D', 'data', '-h', LOOPBACK, '-p', String(postgresPort), '-k', ''];
  await servers.start('postgres', options, () => timeQuery(postgresPort));
  const port = await freePort();
  const file = servers.write('pgbouncer.ini', configuration(port, postgresPort));
  await servers.start('pgbouncer', [file], () => timeQuery(port));

  const unloaded = await timeQuery(port);
  const tallies = await Promise.all(
    Array.from({ length: PROCESSES }, (_, index) =>
      runClient(port, { start: 1000 * index, from: FROM, to: TO }),
    ),
  );
  const capacity = (CONNECTIONS * (TO - FROM)) / unloaded;
  const name = `PgBouncer with ${CONNECTIONS} connections, ${PROCESSES} processes`;
  return [[name, describe(tallies, capacity, unloaded)]];
}
