import { defaultUri, parseAddress } from '@weir/redis-core';
import { expect, test } from 'vitest';

test.each([
  ['redis://db.test', { host: 'db.test', port: 6379, db: 0 }],
  [
    'redis://me:p%40%2F@[::1]:7/3',
    { host: '::1', port: 7, db: 3, username: 'me', password: 'p@/' },
  ],
  ['rediss://db.test/', { tls: { servername: 'db.test' } }],
  ['unix:///run/a%20b.sock', { path: '/run/a b.sock', db: 0 }],
  ['unix://:pw@/run/r.sock?db=2', { path: '/run/r.sock', db: 2, password: 'pw' }],
])('the URI %s is understood', (uri, options) => {
  expect(parseAddress(uri).options).toMatchObject(options);
});

test('the default URI comes from REDIS_PROVIDER, then REDIS_URL', () => {
  expect(defaultUri({ REDIS_PROVIDER: 'X', X: 'x', REDIS_URL: 'url' })).toBe('x');
  expect(defaultUri({ REDIS_PROVIDER: 'X', REDIS_URL: 'url' })).toBe('url');
  expect(defaultUri({ REDIS_URL: '' })).toBe('redis://localhost:6379/');
});
