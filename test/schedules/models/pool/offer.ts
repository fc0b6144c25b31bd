/**
 * Checks what one call did to a pool that was at rest, where nothing else can have happened.
 * `before` and `after` are the stats on either side of the call.
 */
export function checkOffer(ledger, task, before, after) {
  const { world, options, rig } = ledger;
  const { queueSize = Infinity, whenFull = 'wait', maxBlocked = Infinity } = options;
  if (task.doomed || task.startBy === world.now || task.via === 'subtask') return;
  const change = (name) => after[name] - before[name];
  const stuck = ledger.paused || task.holdersBefore >= before.limit;
  if (before.queued < queueSize) return world.equal(change('submitted'), 1, 'Accepted with room:');
  if (!stuck || rig.resources) return;

  const queued = ledger.tasks.filter((other) => other !== task && other.attempts === 0);
  const lowest = Math.min(...queued.map(({ priority }) => priority));
  let victims = [];
  if (whenFull === 'drop-oldest') victims = queued.slice(0, 1);
  if (whenFull === 'drop-lowest' && lowest < task.priority) {
    victims = queued.filter(({ priority }) => priority === lowest);
  }
  const blocks =
    whenFull === 'wait' &&
    task.via !== 'trySubmit' &&
    before.blocked < maxBlocked &&
    task.acceptBy > world.now;
  const expected = victims.length > 0 ? 'failed' : blocks ? 'blocked' : 'rejected';
  world.equal(change(expected), 1, 'In a full pool, the change in', expected);
  world.equal(change('queued'), 0, 'In a full pool, the change in queued');
  // Of several that are lowest, the newest has waited least.
  victims.at(-1)?.seal('failed', 'WEIR_QUEUE_FULL');
}
