import { app, library } from '../../tsup.config.ts';

// The two builds run at once, so neither may clean the other's files away.
export default [
  { ...library, clean: ['!cli.js'] },
  { ...app, clean: false },
];
