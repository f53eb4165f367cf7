/** These Mercurial commands answer with a short text. */
import { ShedError } from '../../formats/errors/shed-error.js';
import { NULL_NODE } from '../../formats/mercurial/nodes.js';
import { type Command, readBatch, readNodes, writeBatch } from '../../formats/mercurial/wire.js';
import type { Repository } from './repository.js';

// Without bundle2 or streaming, every client falls back on the plainest exchange.
// `unbundle` lets a push get far enough to be told how to publish.
const CAPABILITIES = 'batch branchmap getbundle httpheader=1024 known lookup unbundle=HG10GZ,HG10UN';

export async function answer(repository: Repository, command: Command): Promise<string> {
  if (command.name !== 'batch') return answerOne(repository, command);
  const answers: string[] = [];
  for (const each of readBatch(command.args.get('cmds') ?? '')) answers.push(await answerOne(repository, each));
  return writeBatch(answers);
}

/** Makes users' text safe for a terminal, where it must neither add lines nor send control codes. */
export function printable(text: string): string {
  return text.replace(/\p{Cc}/gu, ' ');
}

async function answerOne(repository: Repository, { name, args }: Command): Promise<string> {
  switch (name) {
    case 'capabilities':
      return CAPABILITIES;
    case 'heads':
      return `${await listHeads(repository)}\n`;
    case 'branchmap': {
      const heads = await listHeads(repository);
      return heads === NULL_NODE ? '' : `default ${heads}`;
    }
    case 'known':
      return known(repository, readNodes(args, 'nodes'));
    case 'lookup':
      return lookUp(repository, args.get('key') ?? '');
    case 'listkeys':
      // There are no bookmarks and no phases, and without phases every changeset is public.
      return '';
    default:
      throw new ShedError('invalid-request', `The command "${name.slice(0, 100)}" is not served.`);
  }
}

async function listHeads(repository: Repository): Promise<string> {
  return (await repository.heads()).map(({ node }) => node).join(' ');
}

async function known(repository: Repository, nodes: string[]): Promise<string> {
  const here = new Set((await repository.known(nodes)).map(({ node }) => node));
  return nodes.map((node) => (here.has(node) ? '1' : '0')).join('');
}

async function lookUp(repository: Repository, key: string): Promise<string> {
  try {
    return `1 ${(await repository.lookUp(key)).node}\n`;
  } catch (error) {
    if (error instanceof ShedError) return `0 ${printable(error.message)}\n`;
    throw error;
  }
}
