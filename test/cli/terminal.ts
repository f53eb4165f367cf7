import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { PACKAGE_ROOT } from '../../src/platform/package.js';
import type { Client } from '../support/client.js';
import { Cli, commandIn } from './cli.js';

/** Runs `shed` on a terminal, which `script` gives it, and answers its question, after any `earlier` ones. The arguments are read by a shell. */
export async function answering(client: Client, args: string, reply: string, earlier: Record<string, string> = {}) {
  const command = `"${process.execPath}" "${commandIn(PACKAGE_ROOT)}" ${args}`;
  const env = { PATH: process.env.PATH, HOME: new Cli(client).home, SHED_URL: client.url, SHED_TOKEN: client.token };
  const words =
    process.platform === 'darwin' ? ['-q', '/dev/null', 'sh', '-c', command] : ['-qec', command, '/dev/null'];
  const child = spawn('script', words, { env });
  const questions = Object.entries({ ...earlier, '[y/N]': reply });
  let shown = '';
  child.stdout.on('data', (chunk) => {
    shown += chunk;
    if (questions[0] && shown.includes(questions[0][0])) child.stdin.write(`${questions.shift()![1]}\n`);
  });
  const [status] = await once(child, 'close');
  return { status, shown };
}
