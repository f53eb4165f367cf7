import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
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

  headOf(folder) {
    return this.run('log', '-R', folder, '-r', 'tip', '-T', '{node}');
  }

  /** `hg serve` on a clone of `source`, so that it has the same history. */
  async serve(source) {
    const [folder, port] = [await this.clone(source), await freePort()];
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
