import { execFileSync } from 'node:child_process';
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { afterEach, expect } from '@jest/globals';
import type { Response } from 'supertest';
import { Cli } from '../cli/cli.js';
import { Client } from '../support/client.js';
import { reachableFolder, ServerProcess } from '../support/server-process.js';

const TOKEN = 'the-admin-token-of-a-shed-that-meets-faults';
const running = new Set<FaultyShed>();
afterEach(async () => {
  for (const shed of running) await shed.server.stop('SIGKILL');
  running.clear();
});

/** `shed serve` as a process, which can be started again on the same data. */
export class FaultyShed {
  readonly env: Record<string, string>;
  server!: ServerProcess;
  admin!: Client;

  constructor(env: Record<string, string> = {}) {
    const fixed = { SHED_URL: 'https://shed.example.org', SHED_ADMIN_TOKEN: TOKEN, SHED_LOG_LEVEL: 'error' };
    this.env = { SHED_DATA_DIR: reachableFolder(), ...fixed, ...env };
  }

  async start() {
    this.server = new ServerProcess(this.env);
    running.add(this);
    this.admin = new Client((await this.server.ready()).url, TOKEN, 'admin');
    return this;
  }

  get cli() {
    return new Cli({ url: this.env.SHED_URL!, token: undefined }, this.env);
  }

  get postgresPid() {
    return parseInt(readFileSync(join(this.env.SHED_DATA_DIR!, 'postgres/postmaster.pid'), 'utf8'));
  }

  /** A process that serves one of this shed's connections. Its death makes PostgreSQL recover as from a crash. */
  get backendPid() {
    return parseInt(execFileSync('pgrep', ['-n', '-P', `${this.postgresPid}`, '-f', '^postgres: shed ']).toString());
  }

  temporaryFiles() {
    return readdirSync(join(this.env.SHED_DATA_DIR!, 'tmp'));
  }

  /** Nothing temporary is left, and what is stored is these revisions, whole. */
  async expectClean(revisions: number) {
    await until('no temporary files are left', () => this.temporaryFiles().length === 0);
    expect(await this.cli.json('admin check')).toMatchObject({ revisions, damage: [] });
  }

  recovered() {
    return until('the shed is ready', async () => (await this.admin.request('get', '/health')).status === 200);
  }
}

export async function until(what: string, holds: () => boolean | Promise<boolean>) {
  for (const deadline = Date.now() + 45_000; !(await holds()); await sleep(25)) {
    if (Date.now() > deadline) throw new Error(`Gave up waiting until ${what}`);
  }
}

/** The status, the code and the detail of a refusal. */
export async function problem(request: Response | PromiseLike<Response>) {
  const { status, body } = await request;
  return `${status} ${body.code}: ${body.detail}`;
}
