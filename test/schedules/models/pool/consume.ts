import { defer } from '@weir/core';
import { Host, HOST_HOOKS, HOST_OPTIONS } from './host.js';

/** A consumer on a pool: each delivery gets one report, the right one, and none is pulled in vain. */
export const consume = {
  share: 3,
  options: { ...HOST_OPTIONS, deaf: [true, true, true], slowReports: [true, true, true] },
  density: 0.5,
  hooks: [...HOST_HOOKS, 'next', 'report'],
  start(world, options) {
    const host = new Host(world, options);
    const { pool, rig } = host;
    const signal = world.signal(world.dice);
    const deliveries = [];
    const slowReports = [];
    let [consumer, done, pull] = [];
    let [closed, exhausted] = [false, false];
    let troubleAt = -Infinity;
    const stopped = () => closed || host.closing || signal.aborted;

    const source = {
      next(context) {
        const { running, stopping } = pool.stats();
        world.log('next');
        world.check(!pull && !exhausted, 'The source is asked when it is busy or exhausted');
        world.check(!context.signal.aborted, 'The source is asked after the close');
        world.check(pool.state !== 'paused', 'A paused pool asks for a job');
        world.check(running + stopping < pool.limit, 'A pool with no free worker asks for a job');
        const asked = (pull = { ...defer(), signal: context.signal });
        context.signal.onabort = () => {
          if (options.deaf || pull !== asked) return;
          pull = undefined;
          asked.reject(context.signal.reason);
        };
        world.hook('next');
        return asked.promise;
      },
    };

    function deliver(dice) {
      const job = { name: world.name('job'), dice, end: undefined, report: undefined };
      const report = (kind) => (value) => {
        const [succeeded, result] = job.end ?? [];
        world.log(kind, job.name, value);
        world.check(!job.report, job.name, 'is reported twice');
        world.equal(kind === 'ack', succeeded === true, 'Whether', job.name, 'is acknowledged');
        if (kind === 'ack') world.equal(value, result, 'The result of', job.name);
        if (kind === 'fail') world.check(job.started, job.name, 'fails, but never started');
        const paused = pool.state === 'paused' || host.cancelledWhilePaused;
        const held = paused || rig.breaker?.available === 0;
        const excused = held || host.mayInterfere || stopped() || job.signal?.aborted;
        if (kind === 'requeue') world.check(excused, job.name, 'is requeued for no reason');
        if (kind === 'requeue' && !job.started) troubleAt = world.now;
        job.report = kind;
        world.hook('report');
        if (!options.slowReports || world.ending) return Promise.resolve();
        return slowReports[slowReports.push(defer()) - 1].promise;
      };
      job.signal = dice.chance(0.2) ? world.signal(dice) : undefined;
      job.late = pull.signal.aborted;
      deliveries.push(job);
      world.log('deliver', job.name, job.signal ?? '');
      return {
        job,
        signal: job.signal,
        ack: report('ack'),
        fail: report('fail'),
        requeue: report('requeue'),
      };
    }

    function handle(job, context) {
      world.check(!job.report && !job.late && !signal.aborted, job.name, 'starts too late');
      job.started = true;
      return host.execute(job.name, context, job.dice, (...end) => {
        if (!context.signal.aborted) job.end = end;
      });
    }

    function answer(dice, how) {
      const asked = pull;
      if (!asked) return false;
      const delivery = how === 'job' ? deliver(dice) : world.log('the source says', how);
      pull = undefined;
      exhausted = how === 'end';
      if (how === 'error') troubleAt = world.now;
      if (how === 'error') asked.reject('The source broke');
      else asked.resolve(delivery);
      return true;
    }

    function endReport(dice) {
      const [report] = slowReports.splice(dice.below(slowReports.length), 1);
      if (dice.chance(0.2)) report?.reject('The report was lost');
      else report?.resolve();
      return report !== undefined;
    }

    function begin() {
      consumer = pool.consume(source, handle, { signal });
      done = world.watch('done', consumer.done, () => {
        world.check(stopped() || exhausted, 'The consumer is done for no reason');
      });
    }
    begin();

    return {
      operations: {
        deliver: (dice) =>
          answer(dice, dice.chance(0.9) ? 'job' : dice.pick(['error', 'error', 'end'])),
        endReport,
        closeConsumer(dice) {
          const timeout = dice.maybe(0.5, [0, 20]);
          world.log('close the consumer', timeout);
          closed = true;
          world.watch('close of the consumer', consumer.close({ timeout }));
        },
        ...host.operations,
      },
      weights: { ...host.weights, deliver: 20, endReport: options.slowReports ? 10 : 0 },
      check() {
        host.check();
        const open = deliveries.filter(({ report }) => !report);
        const stats = pool.stats();
        if (done.state !== 'pending')
          world.check(open.length === 0, 'It is done with a job unreported');
        if (stopped())
          world.check(!pull || pull.signal.aborted, "The source's signal has not aborted");
        if ((stopped() || exhausted) && open.length + slowReports.length === 0) {
          world.equal(done.state, 'fulfilled', 'done');
        }
        const free = pool.state === 'running' && stats.running + stats.stopping < stats.limit;
        const unhindered =
          stats.queued + stats.retrying + slowReports.length === 0 && !rig.delaying;
        const wants =
          free && unhindered && !stopped() && !exhausted && world.now >= troubleAt + 5000;
        world.check(!wants || pull, 'A free worker asks for no job');
      },
      windDown: () => host.windDown() || endReport(world.dice) || answer(world.dice, 'end'),
      close: () => host.close(),
      checkEnd() {
        host.checkEnd();
        for (const { name, report } of deliveries) world.check(report, name, 'is never reported');
      },
    };
  },
};
