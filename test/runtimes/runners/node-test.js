import { mock, test } from 'node:test';
import defineTests from './scenarios.cjs';

for (const options of [undefined, { apis: ['setTimeout'] }]) {
  defineTests((name, body) => test(name, { timeout: 10_000 }, body), {
    install: () => mock.timers.enable(options),
    uninstall: () => mock.timers.reset(),
    clear() {
      mock.timers.reset();
      mock.timers.enable(options);
    },
    advance: (ms) => mock.timers.tick(ms),
  });
}
