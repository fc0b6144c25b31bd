import { checkIdentity } from '../pool/stats.js';

const ROUND_TRIP = 10;

const count = (items, test) => items.filter(test).length;
const isPending = (task) => task.view.state === 'pending';
const callersOf = (task, open) => (task.id ? open.filter(({ id }) => id === task.id) : [task]);

/** Compares the pool with what its tasks and gates have seen, whenever all is at rest. */
export function audit(tasks) {
  const { world, rig, pool, options } = tasks;
  const stats = pool.stats();
  const handles = new Map(pool.tasks().map((handle) => [handle.data, handle]));
  const open = tasks.all.filter((task) => !task.gone);
  for (const task of open) {
    task.listed = handles.has(task);
    task.status = handles.get(task)?.status;
    task.gone = !task.listed && !callersOf(task, open).some(isPending);
  }
  checkIdentity(world, stats);
  const exact = !options.fault && !options.worker && !options.listening && !tasks.sawTooCostly;
  for (const gates of rig.allGates) gates.check(exact);
  for (const { task, signal, startedAt } of rig.gates.attempts) {
    const due = tasks.aborting || world.now >= startedAt + options.runTimeout;
    world.check(signal.aborted || !due, task.name, 'was not told to stop');
  }
  for (const task of open) checkTask(tasks, task, open, stats);
  checkWaiting(tasks, open, stats);
  if (rig.hasPerKey) checkKeys(tasks, open, stats);
}

function checkTask({ world, rig, pool }, task, open, stats) {
  const { name, id, key, listed } = task;
  const pending = isPending(task);
  world.check(!pending || !(task.signal?.aborted || task.mustSucceed), name, 'should have settled');
  world.check(!listed || !task.passedBy, name, 'lost its turn to', task.passedBy?.name);
  const callers = callersOf(task, open);
  world.check(!listed || callers.some(isPending), name, 'goes on with no caller');
  world.check(count(callers, (other) => other.listed) <= 1, 'Two tasks have the id', id);
  if (!pending || callers.some((other) => other.listed)) return;
  // It must be blocked, then, and by a bound of its own.
  const keyIsFull = pool.keyStats?.(key)?.queued >= rig.keyGates.get(key)?.options.queueSize;
  const isFull = keyIsFull || stats.queued >= rig.options.queueSize;
  world.check(stats.blocked > 0 && isFull, name, 'is neither accepted nor blocked by a full queue');
}

/** Nothing waits that could start, and `heldBy` gives a true reason. */
function checkWaiting(tasks, open, stats) {
  const { world, rig, options } = tasks;
  const { attempts } = rig.gates;
  const waiting = open.filter((task) => task.listed && task.status !== 'running');
  const ready = waiting.filter(
    (task) => world.now >= task.readyAt && !attempts.some((attempt) => attempt.task === task),
  );
  const poolReasons = ready.flatMap((task) => rig.gates.shutFor(task.cost));
  if (tasks.paused) poolReasons.push('paused');
  if (attempts.length >= stats.limit || rig.resources?.delaying) poolReasons.push('workers');
  // A worker is kept free for each key that has just asked its shared limit.
  const asking = ({ remote }) => remote?.waiting && world.now < remote.askedAt + ROUND_TRIP;
  const kept = count([...rig.keyGates.values()], asking);
  if (kept > 0 && attempts.length + kept >= stats.limit) poolReasons.push('shared');

  const keyReasons = (key) => {
    const own = ready.filter((task) => task.key === key);
    const reasons = own.flatMap((task) => rig.keyGates.get(key)?.shutFor(task.cost) ?? []);
    const first = open.find((task) => task.key === key && !task.gone);
    const outOfTurn = options.keepOrder && key !== undefined && !own.includes(first);
    const full = count(attempts, ({ task }) => task.key === key) >= rig.limitOf(key);
    return reasons.length > 0 || outOfTurn || full ? ['key', ...reasons] : [];
  };
  const startable = poolReasons.length === 0 && ready.find(({ key }) => !keyReasons(key).length);
  world.check(!startable, startable?.name, 'waits, but could start');

  if (!options.heldBy) return;
  const reasons = [...poolReasons, ...ready.flatMap(({ key }) => keyReasons(key))];
  const { heldBy } = stats;
  if (waiting.length + stats.blocked === 0) world.equal(heldBy, undefined, 'heldBy');
  // A blocked task waits at the gates too, but the model does not follow it there.
  else if (ready.length > 0 && stats.blocked === 0) {
    world.check(reasons.includes(heldBy), 'heldBy is', heldBy, 'and not one of', reasons);
  }
}

function checkKeys({ world, pool }, open, stats) {
  const keys = pool.keys();
  world.equal(stats.keys, keys.length, 'The count of keys');
  for (const key of ['a', 'b', 'c']) {
    const keyStats = pool.keyStats(key);
    world.equal(keyStats !== undefined, keys.includes(key), 'Whether there are stats for', key);
    for (const status of ['running', 'queued', 'retrying']) {
      const expected = count(open, (task) => task.key === key && task.status === status);
      world.equal(keyStats?.[status] ?? 0, expected, status, 'of key', key);
    }
  }
}
