import pg from 'pg';
import type { Call } from './load.js';
import { LOOPBACK } from './servers.js';

export const USER = 'weir';

/** `query` holds a connection for 30 ms. The driver opens as many as it is asked to. */
export function connect(port: number): { query: Call; close: () => Promise<void> } {
  const driver = new pg.Pool({
    host: LOOPBACK,
    port,
    user: USER,
    database: 'postgres',
    max: 500,
    ssl: false,
  });
  return { query: () => driver.query('select pg_sleep(0.03)'), close: () => driver.end() };
}
