import assert from 'node:assert/strict';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { fileURLToPath } from 'node:url';
import { bytes } from './http.js';
import { newFolder } from './paths.js';
import { Child } from './processes.js';

export const CONNECTIONS = 16;
const SCRIPT = fileURLToPath(new URL('wrk.lua', import.meta.url));
const CHECKS_BEFORE = 3;
const CHECK_EVERY_MS = 200;
// The requests in flight at the end are not counted, so a slow server gets a longer round to make up for that.
const ENOUGH_REQUESTS = 20 * CONNECTIONS;
const LONGEST_STRETCH = 3;
// Node needs thousands of requests to compile a route fully.
const WARM_REQUESTS = 5000;

/** GET requests to one server. Each is a `path`, and a function `isRight` that judges the body of its answer. */
export class Load {
  asked = 0;

  constructor(url, requests, headers = {}) {
    assert(requests.length > 0, 'There is nothing to ask for.');
    Object.assign(this, { url, requests, headers: { 'Accept-Encoding': 'identity', ...headers } });
    this.pathsFile = join(newFolder('load'), 'paths');
    writeFileSync(this.pathsFile, requests.map(({ path }) => `${path}\n`).join(''));
  }

  /** Warms the server up. Returns how to measure one round. */
  async prepare(seconds) {
    let warmUp;
    for (let turn = 0, answered = 0; turn < LONGEST_STRETCH && answered < WARM_REQUESTS; turn++) {
      warmUp = await this.turn({ seconds });
      answered += warmUp.requests;
    }
    const needed = Math.max(seconds, Math.ceil(ENOUGH_REQUESTS / warmUp.rate));
    return () => this.run({ seconds: Math.min(needed, LONGEST_STRETCH * seconds) });
  }

  /** Lasts for `seconds`, or until the function `during` has finished. Latencies are in milliseconds. */
  async run(options) {
    const result = await this.turn(options);
    assert(result.requests > 0, 'Under load, nothing was answered in time.');
    return result;
  }

  async turn({ seconds, connections = CONNECTIONS, pauseMs = 0, during }) {
    // This also refills a cache that has expired while the others had their turns.
    for (let count = 0; count < CHECKS_BEFORE; count++) await this.checkOne();
    const headers = Object.entries(this.headers).flatMap(([name, value]) => ['-H', `${name}: ${value}`]);
    const options = ['-t1', `-c${connections}`, `-d${seconds}s`, '--timeout', '60s', '-s', SCRIPT, ...headers];
    const wrk = new Child('wrk', [...options, this.url, '--', this.pathsFile, `${this.asked}`, `${pauseMs}`]);
    const outcomes = await Promise.allSettled([
      wrk.succeeds((seconds + 30) * 1000),
      this.checkWhile(wrk),
      during?.().finally(() => wrk.process.kill('SIGINT')),
    ]);
    const [output, checked] = outcomes.map(({ reason, value }) => (reason ? assert.fail(reason) : value));
    // A server may still be working on what wrk left behind, which would slow down the next one.
    await this.checkOne();

    const { refused, broken, bytes: received, ...result } = JSON.parse(/RESULT (.*)/.exec(output)[1]);
    assert(refused + broken === 0, `Under load, ${refused} requests were refused and ${broken} broke off.`);
    if (this.requests.length === 1) assert(received >= result.requests * this.bodyBytes, 'Answers were cut short.');
    this.asked += result.requests;
    return { ...result, rate: (result.requests + checked) / result.seconds, checked, bodyBytes: this.bodyBytes };
  }

  async checkWhile(wrk) {
    for (let checked = 0; ; checked++) {
      await Promise.race([sleep(CHECK_EVERY_MS), wrk.ended]);
      if (!wrk.hasEnded) await this.checkOne();
      if (wrk.hasEnded) return checked;
    }
  }

  async checkOne() {
    const { path, isRight } = this.requests[this.asked++ % this.requests.length];
    const body = await bytes(this.url + path, { headers: this.headers });
    assert(isRight(body), `${path} got a wrong answer: ${JSON.stringify(body.toString().slice(0, 300))}`);
    this.bodyBytes = body.length;
  }
}
