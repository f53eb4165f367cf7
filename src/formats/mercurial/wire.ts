/** Mercurial's HTTP protocol, version 1, writes commands and their arguments in these forms. */
import { ShedError } from '../errors/shed-error.js';

export interface Command {
  name: string;
  args: URLSearchParams;
}

// hg itself batches two commands, and asks about 200 nodes at a time.
const MAX_BATCH = 10;
const MAX_NODES = 256;

const NODE = /^[0-9a-f]{40}$/;
const BATCH_ESCAPES: Record<string, string> = { ':': ':c', ',': ':o', ';': ':s', '=': ':e' };
const BATCH_UNESCAPES = Object.fromEntries(Object.entries(BATCH_ESCAPES).map(([plain, escaped]) => [escaped, plain]));

/** Reads the arguments from the query, and from one query string cut up into the headers X-HgArg-1, -2 and so on. */
export function readCommand(query: string, header: (name: string) => string | undefined): Command {
  let inHeaders = '';
  for (let index = 1, part; (part = header(`X-HgArg-${index}`)) !== undefined; index++) inHeaders += part;
  const args = new URLSearchParams(`${query}&${inHeaders}`);
  return { name: args.get('cmd') ?? '', args };
}

/** Reads `name key=value,key=value;name ...`. */
export function readBatch(text: string): Command[] {
  const unescape = (part: string): string => part.replace(/:[cose]/g, (escaped) => BATCH_UNESCAPES[escaped] ?? '');
  return atMost(MAX_BATCH, 'commands', text.split(';')).map((command) => {
    const [name = '', ...rest] = command.split(' ');
    const args = new URLSearchParams();
    for (const pair of rest.join(' ').split(',')) {
      const [key = '', value = ''] = pair.split('=').map(unescape);
      if (key) args.append(key, value);
    }
    return { name, args };
  });
}

export function writeBatch(answers: readonly string[]): string {
  return answers.map((answer) => answer.replace(/[:,;=]/g, (plain) => BATCH_ESCAPES[plain] ?? '')).join(';');
}

export function readNodes(args: URLSearchParams, name: string): string[] {
  const nodes = atMost(MAX_NODES, 'nodes', (args.get(name) ?? '').toLowerCase().split(' ').filter(Boolean));
  if (nodes.every((node) => NODE.test(node))) return nodes;
  throw new ShedError('invalid-request', `"${name}" must list nodes of 40 hex digits, separated by spaces.`);
}

function atMost(limit: number, what: string, items: string[]): string[] {
  if (items.length <= limit) return items;
  throw new ShedError('invalid-request', `One request can hold at most ${limit} ${what}.`);
}
