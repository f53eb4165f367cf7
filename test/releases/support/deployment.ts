import { execFileSync } from 'node:child_process';
import { join } from 'node:path';
import { Cli, commandIn } from '../../cli/cli.js';
import { Client } from '../../support/client.js';
import { closers } from '../../support/closers.js';
import { reachableFolder, ServerProcess } from '../../support/server-process.js';
import { createDatabase } from '../../support/shed.js';
import type { TODAY } from './builds.js';

export type Build = typeof TODAY;

const ADMIN_TOKEN = 'the-admin-token-of-a-shed-that-is-upgraded';

/** The settings and the data of one shed, which any build may serve. It keeps the port of its first start. */
export class Deployment {
  readonly env: Record<string, string>;
  private server?: ServerProcess;

  /** Without a DATABASE_URL, it has an embedded database. */
  constructor(settings: Record<string, string> = {}) {
    const fixed = { SHED_ADMIN_TOKEN: ADMIN_TOKEN, SHED_LOG_LEVEL: 'error', SHED_RATE_LIMIT: 'off' };
    // Jobs would change the data while it is being compared, so they run only where a start asks for them.
    this.env = { SHED_PORT: '0', SHED_RUN_JOBS: 'false', ...fixed, ...settings, SHED_DATA_DIR: reachableFolder() };
  }

  static async external(settings: Record<string, string> = {}) {
    const { url, drop } = await createDatabase();
    closers.push(drop);
    return new Deployment({ ...settings, DATABASE_URL: url });
  }

  /** A copy of a stopped shed's data directory, with the same settings and so the same address. */
  copy() {
    const copy = new Deployment(this.env);
    // Unlike Node's copy, this one keeps the owner that PostgreSQL runs as.
    execFileSync('cp', ['-a', `${this.env.SHED_DATA_DIR}/.`, copy.env.SHED_DATA_DIR]);
    return copy;
  }

  async start({ root }: Build, settings: Record<string, string> = {}) {
    await this.stop();
    closers.push(() => this.stop());
    const command = [process.execPath, join(root, 'bin/shed.js'), 'serve'];
    this.server = new ServerProcess({ ...this.env, ...settings }, command);
    this.env.SHED_PORT = new URL((await this.server.ready()).url).port;
    return this;
  }

  async stop() {
    await this.server?.stop();
    this.server = undefined;
  }

  /** Serves with a build for as long as the work takes. */
  async serving<Result>(build: Build, work: (shed: Deployment) => Promise<Result>) {
    return work(await this.start(build)).finally(() => this.stop());
  }

  get publicUrl() {
    return `http://localhost:${this.env.SHED_PORT}`;
  }

  get anonymous() {
    return this.as(undefined);
  }

  get admin() {
    return this.as(ADMIN_TOKEN, 'admin');
  }

  as(token: string | undefined, name = '') {
    return new Client(`http://127.0.0.1:${this.env.SHED_PORT}`, token, name);
  }

  /** A build's `shed` command, with the server's settings. */
  operator({ root }: Build) {
    return new Cli({ url: this.publicUrl, token: undefined }, this.env, commandIn(root));
  }
}
