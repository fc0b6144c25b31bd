import { app } from '../../tsup.config.ts';

export default {
  ...app,
  entry: {
    cli: 'src/cli.ts',
    side: 'src/side.ts',
    'fleet-member': 'src/fleet/member.ts',
    'scaling-chart': 'src/scaling/chart.ts',
    'postgres-client': 'src/scaling/real/postgres-client.ts',
    'redis-ceiling': 'src/redis-ceiling.ts',
    'threads-work': 'src/groups/threads-work.ts',
    'threads-poolifier': 'src/groups/threads-poolifier.ts',
    'threads-floor': 'src/groups/threads-floor.ts',
  },
};
