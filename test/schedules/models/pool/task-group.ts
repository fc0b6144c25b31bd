import { TaskGroup } from '@weir/pool';
import { HOST_HOOKS } from './host.js';
import { Members, MEMBER_OPTIONS } from './members.js';

export const taskGroup = {
  share: 3,
  options: MEMBER_OPTIONS,
  density: 0.5,
  hooks: HOST_HOOKS,
  start(world, options) {
    const members = new Members(world, options);
    const { host } = members;
    const group = new TaskGroup(members.settings);
    const causes = [];
    let spawned = 0;
    let waitedFor = -1;

    function wait() {
      const count = (waitedFor = spawned);
      const doomed = members.stopped;
      world.log('wait');
      world.watch('wait', group.wait(), (outcome) => {
        // One that was spawned since the group fell idle may be running by now.
        if (count === spawned) members.checkOutcome(outcome, causes);
        if (outcome.state === 'rejected') return;
        world.check(!doomed && outcome.value.length >= count, 'wait resolved too soon');
        outcome.value.forEach((value, index) => {
          world.check(members.results.has(index), 'wait resolved without result', index);
          world.equal(value, members.results.get(index), 'Result', index);
        });
      });
      return true;
    }

    return {
      operations: {
        spawn(dice) {
          const index = spawned++;
          const signal = dice.chance(0.15) ? world.signal(dice) : undefined;
          const taskOptions = {
            signal,
            priority: dice.maybe(0.3, [1]),
            delay: dice.maybe(0.1, [10]),
          };
          if (signal) causes.push(`${signal.name} aborted`);
          world.log('spawn', index, taskOptions);
          const fn = (context) => members.run(index, context, dice, `spawn ${index}`);
          const started = members.stores.submit(`spawn ${index}`, () =>
            group.spawn(fn, taskOptions),
          );
          world.watch(`spawn ${index}`, started, ({ state }) =>
            world.equal(state, 'fulfilled', 'spawn'),
          );
        },
        wait,
        cancel() {
          world.log('cancel the group');
          members.stopped = true;
          causes.push('The group was cancelled');
          group.cancel('The group was cancelled');
        },
        ...host.operations,
      },
      weights: { ...host.weights, spawn: 16, wait: 2 },
      check() {
        host.check();
        members.check();
        if (members.failing)
          world.check(group.signal.aborted, "The group's signal has not aborted");
      },
      windDown: () => host.windDown() || (waitedFor < spawned && wait()),
      close: () => host.close(),
      checkEnd: () => host.checkEnd(),
    };
  },
};
