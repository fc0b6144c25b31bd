import { runChecks } from '../suite/harness.js';

const { default: checks } = await import(`../suite/${process.argv[2]}.js`);
console.log(JSON.stringify(await runChecks(checks)));
