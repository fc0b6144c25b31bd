import { checkIdentity, isIdle } from './stats.js';

const LIFE = ['queued', 'succeeded', 'failed', 'cancelled'];
export const EVENTS = [...LIFE, 'started', 'retry', 'abandoned', 'scale', 'state', 'idle', 'error'];

/** In a twin's second run, listens to all but 'error', which is logged only if nobody does. */
export function overhear(world, pool) {
  if (!world.overheard) return;
  for (const name of EVENTS) if (name !== 'error') pool.on(name, (event) => event?.task?.status);
}

/** Listens to every event, and returns the function that stops. */
export function listen(ledger) {
  const { world, pool } = ledger;
  const stops = EVENTS.map((name) =>
    pool.on(name, (event) => {
      const task = event?.task?.data;
      const stats = pool.stats();
      world.log('event', name, task?.name ?? '');
      checkIdentity(world, stats);
      if (name === 'idle') world.check(isIdle(stats), "'idle' is emitted with", stats);
      if (task && LIFE.includes(name)) task.events.push(name);
      if (task && name === 'queued') task.accepted = true;
      if (name !== 'started') world.listener(name);
      else if (task) onStarted(ledger, task, event);
    }),
  );
  return () => stops.forEach((stop) => stop());
}

/** The attempt counts from here, and a listener may cancel it before its function is called. */
function onStarted(ledger, task, event) {
  const attempt = ledger.start(task, event.attempt);
  attempt.announced = true;
  ledger.world.hook('started');
  if (event.task.status === 'running') return;
  attempt.verdicts = ['ignore'];
  ledger.forget(attempt);
}
