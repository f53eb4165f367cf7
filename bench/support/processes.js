import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { createServer } from 'node:net';
import { basename } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';

const KEPT_OUTPUT = 4000;
export const LONGEST_WAIT_MS = 300_000;

const running = new Set();

/** A process of ours. It sees none of the user's settings, unless `env` passes them on. */
export class Child {
  output = '';
  hasEnded = false;

  constructor(command, args, { env, ...options } = {}) {
    this.name = basename(command);
    this.process = spawn(command, args, { ...options, env: { PATH: process.env.PATH, ...env } });
    const keep = (text) => (this.output = (this.output + text).slice(-KEPT_OUTPUT));
    for (const stream of [this.process.stdout, this.process.stderr]) stream.on('data', keep);
    this.process.on('error', (error) => keep(error.code === 'ENOENT' ? 'It is not installed.' : error.message));
    this.ended = new Promise((resolve) => this.process.once('close', (code, signal) => resolve(code ?? signal)));
    running.add(this);
    void this.ended.then(() => {
      this.hasEnded = true;
      running.delete(this);
    });
  }

  /** Polls until `isReady` gives something, and returns that. */
  async until(isReady) {
    for (const deadline = Date.now() + LONGEST_WAIT_MS; Date.now() < deadline && !this.hasEnded; await sleep(100)) {
      const result = await isReady();
      if (result) return result;
    }
    await this.stop();
    throw new Error(`${this.name} did not start: ${this.output}`);
  }

  async answers(url) {
    const ask = () => fetch(url, { signal: AbortSignal.timeout(5000) }).then((reply) => reply.arrayBuffer());
    await this.until(() => ask().catch(() => false));
  }

  /** Waits for it to succeed, and returns the end of its output. */
  async succeeds(limitMs = LONGEST_WAIT_MS) {
    const status = await this.endWithin(limitMs);
    if (status !== 0) throw new Error(`${this.name} failed (${status}): ${this.output}`);
    return this.output;
  }

  async stop() {
    this.process.kill();
    await this.endWithin(5000);
  }

  endWithin(ms) {
    const timer = setTimeout(() => this.process.kill('SIGKILL'), ms);
    return this.ended.finally(() => clearTimeout(timer));
  }
}

export function run(command, args, options) {
  return new Child(command, args, options).succeeds();
}

export async function stopChildren() {
  await Promise.all([...running].map((child) => child.stop()));
}

export async function freePort() {
  const server = createServer().listen(0, '127.0.0.1');
  await once(server, 'listening');
  const { port } = server.address();
  await once(server.close(), 'close');
  return port;
}

export async function secondsOf(work) {
  const started = performance.now();
  await work();
  return (performance.now() - started) / 1000;
}
