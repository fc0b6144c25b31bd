import { flush, realTurn, replace } from './clock.js';
import { Dice } from './dice.js';
import { FAULT, World } from './world.js';

const MAX_TIMERS = 20_000;

/**
 * Runs one schedule against a model, and returns the first check that failed, if any.
 *
 * A model has `options`, the values to choose from; `hooks`, the places inside which operations may
 * be performed; and optionally `duration(dice)`, `density` (the most options set, as a share of all)
 * and `restsAlways`. `model.start(world, options)` builds the subject and returns:
 * - `operations`, each a function of dice, and the `weights` of those that should come more often;
 * - `check()`, called whenever all is at rest;
 * - `windDown()`, which ends some of the work that the test holds, and says whether there was any;
 * - optionally `onTimer()`, called before a timer fires; `close()`, once all has settled; and `checkEnd()`.
 *
 * With the option `twin`, the schedule runs a second time with `world.overheard` set, for which the
 * model adds listeners that do nothing. Both runs must leave the same trace.
 */
export async function runSchedule(model, schedule, trace) {
  if (!schedule.options.some(([name]) => name === 'twin')) return runOnce(model, schedule, trace);
  const [alone, overheard] = [[], []];
  let failure = await runOnce(model, schedule, alone, 'alone');
  if (failure !== undefined) return trace ? runOnce(model, schedule, trace) : failure;
  failure = await runOnce(model, schedule, overheard, 'overheard');
  trace?.push(...overheard);
  const line = alone.findIndex((text, index) => text !== overheard[index]);
  if (failure !== undefined || line < 0) return failure;
  return `With a listener, "${alone[line].trim()}" becomes "${overheard[line]?.trim()}"`;
}

async function runOnce(model, { options, mix, steps }, trace, twin) {
  const dice = new Dice(mix);
  let deck;
  const world = new World(dice.fork(), (dice) => dice.pick(deck)(dice), trace);
  world.overheard = twin === 'overheard';
  const onUnhandled = (error) => world.check(false, 'Unhandled rejection:', error?.stack ?? error);
  const restores = [
    // The planned fault may be reported as uncaught, though never thrown at a caller.
    world.clock.install(dice.fork(), (error) => error === FAULT || world.onUncaught(error)),
    // Stacks are slow to make, and would differ between twins.
    replace(Error, { stackTraceLimit: trace && !twin ? 10 : 0 }),
    replace(console, { error: (error) => world.log('logged', error) }),
  ];
  process.on('unhandledRejection', onUnhandled);
  try {
    const subject = model.start(world, Object.fromEntries(options));
    deck = buildDeck(subject, dice);
    await new Run(model, world, subject).play(steps);
  } catch (error) {
    world.onUncaught(error);
  }
  restores.forEach((restore) => restore());
  await realTurn();
  process.off('unhandledRejection', onUnhandled);
  return world.failure;
}

/** Each schedule leaves some operations out and favours others, to reach states that an even mix misses. */
function buildDeck({ operations, weights }, dice) {
  const deck = [];
  for (const name in operations) {
    const factor = dice.pick(deck.length === 0 ? [1, 2] : [0, 1, 1, 2]);
    for (let copies = (weights[name] ?? 1) * factor; copies > 0; copies--)
      deck.push(operations[name]);
  }
  return deck;
}

class Run {
  #fired = 0;

  constructor(model, world, subject) {
    Object.assign(this, { model, world, subject, clock: world.clock });
  }

  async play(steps) {
    const { world, subject, clock } = this;
    for (const seed of steps) {
      await this.#step(new Dice(seed));
      if (world.failure !== undefined) return;
    }
    world.log('winding down');
    world.traps.length = 0;
    world.ending = true;
    await this.#runOut();
    if (world.failure !== undefined) return;
    subject.close?.();
    await this.#runOut();
    subject.checkEnd?.();
    world.equal(clock.timers.length, 0, 'The count of timers left');
    world.checkListeners(0);
  }

  async #step(dice) {
    const { model, world } = this;
    const roll = dice.next();
    if (roll < 0.15) return this.#passTime(dice);
    if (roll < 0.3 && model.hooks) {
      const hooks = model.hooks.filter(() => dice.chance(0.4));
      return void world.traps.push({ hooks, skip: dice.below(3), dice });
    }
    world.perform(dice);
    // The next step comes once all is at rest, or in this tick, or some microtasks on.
    if (model.restsAlways || dice.chance(0.6)) await this.#rest();
    else for (let ticks = dice.pick([0, 0, 1, 2, 3]); ticks > 0; ticks--) await undefined;
  }

  async #passTime(dice) {
    const { model, world, clock } = this;
    const until = world.now + (model.duration?.(dice) ?? dice.pick([5, 10, 10, 20, 30, 150]));
    const racesTimer = !model.restsAlways && dice.chance(0.25);
    if (!world.calm) await this.#rest();
    while (clock.nextDue <= until && world.failure === undefined) {
      this.#fire();
      if (racesTimer) return;
      await this.#rest();
    }
    clock.now = until;
    this.subject.onTimer?.();
    this.#check();
  }

  /** Lets time pass only as Node would: while some timer holds the process open. */
  async #runOut() {
    const { world, subject, clock } = this;
    while (world.failure === undefined) {
      await this.#rest();
      if (subject.windDown()) continue;
      if (!clock.holdsProcess) break;
      world.check(world.unsettled.size > 0, 'A timer holds the process open for nothing');
      this.#fire();
    }
    for (const { name } of world.unsettled) world.check(false, name, 'never settles');
  }

  async #rest() {
    await flush();
    while (this.clock.nextDue <= this.clock.now) {
      this.#fire();
      await flush();
    }
    this.#check();
  }

  #fire() {
    if (++this.#fired > MAX_TIMERS) throw new Error('Timers go on firing for ever');
    this.world.calm = false;
    this.clock.fireNext(() => this.subject.onTimer?.());
  }

  #check() {
    const { world } = this;
    const traps = world.traps.splice(0);
    this.subject.check();
    world.checkAtRest();
    world.traps.push(...traps);
    world.calm = true;
    world.log('-');
  }
}
