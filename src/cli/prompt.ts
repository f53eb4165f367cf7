/** Prompts ask on the terminal. Without one, each answer is the next line of standard input. */
import { createInterface } from 'node:readline/promises';
import { Writable } from 'node:stream';
import { buffer } from 'node:stream/consumers';
import { ShedError } from '../formats/errors/shed-error.js';
import { decodeText } from '../formats/text.js';

let pipedLines: string[] | undefined;

export function answerTo(label: string, { secret = false } = {}): Promise<string | undefined> {
  return process.stdin.isTTY ? askOnTerminal(label, secret) : nextPipedLine();
}

export async function ask(label: string, manner: { secret?: boolean } = {}): Promise<string> {
  const answer = await answerTo(label, manner);
  if (!answer) throw new ShedError('usage', `${label}: nothing was typed, or given on standard input.`);
  return answer;
}

/** A question needs a terminal both to be read on and to be answered from. */
export function canAsk(): boolean {
  return process.stdin.isTTY && process.stderr.isTTY;
}

export async function confirm(question: string): Promise<boolean> {
  return /^\s*y(es)?\s*$/i.test(await askOnTerminal(question, false));
}

export async function askNewPassword(): Promise<string> {
  const password = await ask('New password', { secret: true });
  if (process.stdin.isTTY && password !== (await ask('New password, again', { secret: true }))) {
    throw new ShedError('usage', 'The two passwords differ.');
  }
  return password;
}

async function nextPipedLine(): Promise<string | undefined> {
  pipedLines ??= decodeText(await buffer(process.stdin)).text.split(/\r?\n/);
  return pipedLines.shift();
}

async function askOnTerminal(label: string, secret: boolean): Promise<string> {
  const silence = new Writable({ write: (_chunk, _encoding, done) => done() });
  const terminal = createInterface({ input: process.stdin, output: secret ? silence : process.stderr, terminal: true });
  const closed = new Promise<string>((resolve) => terminal.once('close', () => resolve('')));
  if (secret) process.stderr.write(`${label}: `);
  try {
    // Ctrl-C and Ctrl-D give no answer.
    return await Promise.race([closed, terminal.question(`${label}: `).catch(() => '')]);
  } finally {
    terminal.close();
    if (secret) process.stderr.write('\n');
  }
}
