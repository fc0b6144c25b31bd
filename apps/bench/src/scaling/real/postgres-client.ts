// One of the processes that share the database. It prints its tally.
import { keepBusy, type Schedule } from './load.js';
import { connect } from './query.js';

const { port, schedule } = JSON.parse(process.argv[2]!) as { port: number; schedule: Schedule };
const { query, close } = connect(port);
console.log(JSON.stringify(await keepBusy(query, schedule)));
await close();
