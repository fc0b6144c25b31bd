import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { createServer } from 'node:net';
import { join } from 'node:path';
import { vi } from 'vitest';
import { writeFiles } from '../support/commands.js';

const VERDACCIO = join(import.meta.dirname, 'node_modules/verdaccio/bin/verdaccio');

async function listen(server) {
  await once(server.listen(0, '127.0.0.1'), 'listening');
  return `http://127.0.0.1:${server.address().port}/`;
}

async function freeAddress() {
  const server = createServer();
  const url = await listen(server);
  await once(server.close(), 'close');
  return url;
}

/**
 * Starts an empty registry on loopback, with no uplink, and gives the whole environment for the
 * commands that use it. They can publish nowhere else: they inherit no variable, config file or
 * credential, every registry setting names this one, and a request for any other host goes to a
 * proxy that hangs up. `strays` lists such requests.
 */
export async function startRegistry(home) {
  const url = await freeAddress();
  writeFiles(home, {
    'verdaccio.yaml': {
      storage: join(home, 'storage'),
      auth: { htpasswd: { file: join(home, 'htpasswd') } },
      uplinks: {},
      packages: { '@weir/*': { access: '$all', publish: '$all' } },
      web: { enable: false },
      log: { type: 'stderr', level: 'fatal' },
    },
    'user.npmrc': [
      `registry=${url}`,
      `@weir:registry=${url}`,
      `${url.replace('http:', '')}:_authToken=unused`,
      'audit=false',
      'update-notifier=false',
      'fetch-retries=0',
    ].join('\n'),
    'global.npmrc': '',
    // Changesets tags each release, and git wants to know who did.
    '.gitconfig': '[user]\nname = test\nemail = test@example.invalid\n',
  });

  const strays = [];
  const deadEnd = createServer((socket) => {
    socket.on('error', () => {});
    socket.once('data', (request) => {
      strays.push(String(request).split('\r\n')[0]);
      socket.destroy();
    });
  });
  const proxy = await listen(deadEnd);
  const env = {
    PATH: process.env.PATH,
    HOME: home,
    npm_config_userconfig: join(home, 'user.npmrc'),
    npm_config_globalconfig: join(home, 'global.npmrc'),
    npm_config_registry: url,
    npm_config_proxy: proxy,
    npm_config_https_proxy: proxy,
    npm_config_noproxy: '127.0.0.1',
  };

  const args = [VERDACCIO, '--config', join(home, 'verdaccio.yaml'), '--listen', url];
  const child = spawn(process.execPath, args, { env, stdio: ['ignore', 'ignore', 'inherit'] });
  const exited = once(child, 'exit');
  async function stop() {
    deadEnd.close();
    child.kill();
    await exited;
  }

  try {
    await vi.waitFor(() => fetch(`${url}-/ping`), { timeout: 60_000, interval: 100 });
  } catch (error) {
    await stop();
    throw error;
  }
  const describe = async (name) => (await fetch(url + name)).json();
  return { env, strays, describe, stop };
}
