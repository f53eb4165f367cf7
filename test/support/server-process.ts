import { type ChildProcess, spawn, type SpawnOptions } from 'node:child_process';
import { once } from 'node:events';
import { chmodSync } from 'node:fs';
import { join } from 'node:path';
import { PACKAGE_ROOT } from '../../src/platform/package.js';
import { Client } from './client.js';
import { tempFolder } from './folders.js';
import { WITHOUT_AWS } from './without-aws.js';

/** A data directory that the embedded PostgreSQL can reach, also when the tests run as root. */
export function reachableFolder() {
  const folder = tempFolder();
  chmodSync(folder, 0o711);
  return folder;
}

/** `shed serve` as a process of its own, on a free port. */
export class ServerProcess {
  output = '';
  readonly child: ChildProcess;
  /** The exit code, or the signal that ended it. */
  readonly exited: Promise<number | string>;

  constructor(
    env: Record<string, string>,
    command = [process.execPath, join(PACKAGE_ROOT, 'bin/shed.js'), 'serve'],
    options: SpawnOptions = {},
  ) {
    this.child = spawn(command[0]!, command.slice(1), {
      ...options,
      env: { PATH: process.env.PATH, SHED_PORT: '0', SHED_TRUSTED_ISSUERS: 'none', ...WITHOUT_AWS, ...env },
    });
    for (const stream of [this.child.stdout!, this.child.stderr!]) stream.on('data', (text) => (this.output += text));
    this.exited = once(this.child, 'close').then(([code, signal]) => code ?? signal);
  }

  /** Waits until it serves. Returns an anonymous client. */
  async ready() {
    for (;;) {
      const [, url, listening] = /is ready at (\S+)(?: \(listening on (\S+)\))?\n/.exec(this.output) ?? [];
      if (url) return new Client((listening ?? url).replace('localhost', '127.0.0.1'), undefined, '');
      const ended = await Promise.race([once(this.child.stdout!, 'data').then(() => undefined), this.exited]);
      if (ended !== undefined) throw new Error(`shed serve ended (${ended}):\n${this.output}`);
    }
  }

  stop(signal: NodeJS.Signals = 'SIGTERM') {
    this.child.kill(signal);
    return this.exited;
  }
}
