import { once } from 'node:events';
import { lstatSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { afterAll, beforeAll } from '@jest/globals';
import type { PythonEnvironment } from './python.js';

/**
 * Returns how to run an hg command that must succeed, and get its output.
 * They run one at a time in Mercurial's command server, because starting hg takes longer than most of them.
 */
export function useHg(environment: PythonEnvironment) {
  let server: ReturnType<PythonEnvironment['start']>;
  let messages: ReturnType<typeof readMessages>;
  let closed: Promise<unknown>;

  beforeAll(async () => {
    server = environment.start('hg', ['serve', '--cmdserver', 'pipe']);
    server.stderr.pipe(process.stderr);
    closed = once(server, 'close');
    messages = readMessages(server.stdout);
    // The greeting.
    await messages.next();
  });
  afterAll(async () => {
    server?.stdin.end();
    await closed;
  });

  return async (...args: string[]): Promise<string> => {
    const request = Buffer.from(`....${args.join('\0')}`);
    request.writeUInt32BE(request.length - 4);
    server.stdin.write(Buffer.concat([Buffer.from('runcommand\n'), request]));
    for (let output = ''; ;) {
      const { value: message } = await messages.next();
      if (message && message.channel !== 'r') output += message.content;
      else if (message?.content.readInt32BE() === 0) return output;
      else throw new Error(`hg ${args.join(' ')} failed:\n${output}`);
    }
  };
}

/** A message is a letter for its channel, a length and the content. `r` gives a command's status. */
async function* readMessages(stream: AsyncIterable<Buffer>) {
  let rest = Buffer.alloc(0);
  for await (const chunk of stream) {
    rest = Buffer.concat([rest, chunk]);
    for (let end; rest.length >= 5 && rest.length >= (end = 5 + rest.readUInt32BE(1)); rest = rest.subarray(end)) {
      yield { channel: rest.toString('latin1', 0, 1), content: rest.subarray(5, end) };
    }
  }
}

/** `hg verify` reports some faults only as warnings, with the status 0. */
export async function verify(hg: ReturnType<typeof useHg>, folder: string) {
  const output = await hg('verify', '--quiet', '--repository', folder);
  if (output) throw new Error(`hg verify in ${folder}:\n${output}`);
}

export type Tree = Record<string, { content: Buffer; executable: boolean }>;

/** The files below `folder`, without Mercurial's own. */
export function readTree(folder: string): Tree {
  const entries = readdirSync(folder, { recursive: true, encoding: 'utf8' })
    .filter((path) => !path.startsWith('.hg/'))
    .map((path) => ({ path, stats: lstatSync(join(folder, path)) }))
    .filter(({ stats }) => !stats.isDirectory());
  return Object.fromEntries(
    entries.map(({ path, stats }) => [
      path,
      { content: readFileSync(join(folder, path)), executable: (stats.mode & 0o100) !== 0 },
    ]),
  );
}
