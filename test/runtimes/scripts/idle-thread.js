// A call holds the process open, and the idle thread that it leaves behind does not.
import { ThreadPool } from '@weir/threads';

const pool = new ThreadPool(new URL('../suite/work.js', import.meta.url), { minWorkers: 1 });
pool.run('double', [1]).then(() => console.log('done'));
