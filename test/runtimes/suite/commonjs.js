import { createRequire } from 'node:module';
import { TimeoutError } from '@weir/semaphore';
import { equal, failureOf } from './harness.js';

const require = createRequire(import.meta.url);

export default {
  async "the CommonJS build runs, and its errors are instances of the ES build's classes"() {
    const { Pool, TimeoutError: RequiredTimeoutError } = require('@weir/pool');
    equal(RequiredTimeoutError === TimeoutError, false);
    const pool = new Pool({ paused: true });
    const error = await failureOf(pool.run(() => {}, { queueTimeout: 1 }));
    equal(error instanceof TimeoutError, true);
    pool.resume();
    equal(await pool.run(() => 'ran'), 'ran');
  },
};
