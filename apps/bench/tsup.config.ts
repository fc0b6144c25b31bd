import { app } from '../../tsup.config.ts';

export default { ...app, entry: ['src/cli.ts', 'src/side.ts'] };
