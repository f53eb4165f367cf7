import { once } from 'node:events';
import { writeFileSync } from 'node:fs';
import { connect, createServer } from 'node:net';
import { join } from 'node:path';
import { pipeline } from 'node:stream';
import { inflateSync } from 'node:zlib';
import { newFolder } from '../support/paths.js';
import { freePort } from '../support/processes.js';

export class Mercurial {
  constructor(environment) {
    this.environment = environment;
  }

  run(...args) {
    return this.environment.start('hg', args).succeeds();
  }

  async clone(url, ...options) {
    const folder = newFolder('clone');
    await this.run('clone', ...options, url, folder);
    return folder;
  }

  /** Clones through a relay, which counts all the bytes that the server sends, headers included. */
  async countedClone(url) {
    const { hostname, port, pathname } = new URL(url);
    let received = 0;
    const relay = createServer((client) => {
      const server = connect(port, hostname).on('data', (chunk) => (received += chunk.length));
      pipeline(client, server, client, () => undefined);
    });
    await once(relay.listen(0, '127.0.0.1'), 'listening');
    const folder = await this.clone(`http://127.0.0.1:${relay.address().port}${pathname}`).finally(() => relay.close());
    return { folder, received };
  }

  headOf(folder) {
    return this.run('log', '-R', folder, '-r', 'tip', '-T', '{node}');
  }

  /** `hg serve` on a clone of `source`, so that it has the same history, with deltas of its own making. */
  async serve(source) {
    const [folder, port] = [await this.clone(source), await freePort()];
    await this.run('debugupgraderepo', '-R', folder, '--optimize', 're-delta-all', '--run', '--no-backup');
    const url = `http://127.0.0.1:${port}`;
    const options = ['-R', folder, '-a', '127.0.0.1', '-p', `${port}`, '--accesslog', '/dev/null'];
    await this.environment.start('hg', ['serve', ...options]).answers(`${url}/?cmd=capabilities`);
    return { url, version: /version ([^)]+)/.exec(await this.run('version'))[1] };
  }

  /** Applies an answer to `getbundle` to an empty repository, which verifies its hashes. Returns the head. */
  async headOfBundle(answer) {
    const folder = newFolder('bundle');
    const file = join(folder, 'bundle');
    writeFileSync(file, Buffer.concat([Buffer.from('HG10UN'), inflateSync(answer)]));
    await this.run('init', folder);
    await this.run('unbundle', '-R', folder, file);
    return this.headOf(folder);
  }
}
