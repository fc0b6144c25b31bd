import { Work } from '../work.js';
import { checkIdentity, isIdle } from './stats.js';
import { EVENTS } from './listeners.js';
import { POOL_OPTIONS, Rig } from './rig.js';

export const HOST_OPTIONS = { ...POOL_OPTIONS, listening: ['always', 'always'] };
export const HOST_HOOKS = ['task', 'task', 'stop', 'abort', 'event', 'event', 'create', 'destroy'];

/** The options under which a pool can end a task on its own account. */
const INTERFERING = [
  'runTimeout',
  'queueTimeout',
  'submitTimeout',
  'whenFull',
  'whenOpen',
  'worker',
];

/** A pool for maps, groups and consumers to use, while it is also paused, resized and given other work. */
export class Host {
  /** The signals of the attempts that are executing. */
  executing = new Set();
  closing = false;
  /** Since the last check. A listener may have resumed the pool before anyone else hears of it. */
  cancelledWhilePaused = false;

  constructor(world, options) {
    Object.assign(this, { world, options, work: new Work(world) });
    const rig = (this.rig = new Rig(world, options, { inUse: () => false }));
    const pool = (this.pool = rig.pool);
    this.mayInterfere = INTERFERING.some((name) => options[name] !== undefined);
    for (const name of options.listening ? EVENTS : []) {
      // The limit is judged when a task's function is called, which comes after 'started'.
      if (name === 'started') continue;
      pool.on(name, () => {
        this.cancelledWhilePaused ||= name === 'cancelled' && pool.state === 'paused';
        world.listener('event');
      });
    }
    this.operations = {
      finish: (dice) => this.work.finishOne(dice, undefined, 0.85),
      run: (dice) => {
        const name = world.name('other');
        world.log('run', name);
        world.watch(
          name,
          pool.run((context) => this.execute(name, context, dice, () => {})),
        );
      },
      endHook: (dice) => rig.resources.endOne(dice),
      resize: (dice) => rig.resize(dice),
      pause: (dice) => {
        const action = dice.pick(['pause', 'resume', 'resume']);
        world.log(action);
        pool[action]();
      },
      abort: (dice) => dice.chance(0.5) && world.abort(dice, (signal) => this.onAbort?.(signal)),
      clear: () => {
        world.log('clear');
        this.mayInterfere = true;
        pool.clear();
      },
      close: (dice) => dice.chance(0.5) && this.close(dice.pick(['drain', 'finish', 'abort'])),
    };
    this.weights = {
      finish: 16,
      run: 4,
      endHook: rig.resources ? 12 : 0,
      resize: 2,
      pause: 2,
      abort: 2,
    };
  }

  /** Runs the body of a task of this pool. */
  execute(name, { signal, resource }, dice, onEnd) {
    const { world, pool } = this;
    const live = [...this.executing].filter(({ aborted }) => !aborted);
    world.log(name, 'starts');
    world.check(live.length < pool.limit, name, 'starts beyond the limit');
    world.check(pool.state !== 'paused', name, 'starts in a paused pool');
    if (resource) this.rig.resources.use(resource);
    this.executing.add(signal);
    signal.addEventListener('abort', () => world.hook('stop'));
    return this.work.begin(name, dice, signal, (...end) => {
      this.executing.delete(signal);
      onEnd(...end);
    });
  }

  check() {
    const stats = this.pool.stats();
    const running = [...this.executing].filter(({ aborted }) => !aborted).length;
    this.cancelledWhilePaused = false;
    checkIdentity(this.world, stats);
    this.world.equal(stats.running, running, 'running');
  }

  windDown() {
    const { pool, rig, world } = this;
    if (pool.state === 'paused') return (pool.resume(), true);
    return this.work.finishOne(world.dice) || rig.resources?.endOne(world.dice);
  }

  close(mode) {
    this.world.log('close the pool', mode ?? '');
    this.mayInterfere = this.closing = true;
    this.world.watch('close', this.pool.close({ mode }));
  }

  checkEnd() {
    this.world.check(isIdle(this.pool.stats()), 'A closed pool has work:', this.pool.stats());
    this.rig.checkEnd();
  }
}
