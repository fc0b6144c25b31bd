import { describeFailure } from '../format/ruby.js';
import type { ResqueWorker } from '../worker.js';

export function log(message: string): void {
  // A misplaced URI can turn up in a message about any argument.
  console.error(`weir-resque: ${message.replace(/(:\/\/?)[^\s:/]*:\S*@/g, '$1***@')}`);
}

export function logEvents(worker: ResqueWorker): void {
  worker.on('error', (error) => log(error.message));
  worker.on('failed', ({ queue, className = 'A job', error }) => {
    const failure = describeFailure(error);
    const line = `${className} from ${queue} failed: ${failure.exception}: ${failure.error}`;
    // Escaped, so that a payload cannot forge a line of the log.
    log(JSON.stringify(line).slice(1, -1));
  });
  worker.on('recovered', ({ worker, requeued, failed }) =>
    log(`${worker} is dead. Of its jobs, ${requeued} went back and ${failed} to the failed list`),
  );
}
