import { once } from 'node:events';
import type { Command } from 'commander';
import type { Comparison } from '../../discovery/compare/compare.schemas.js';
import { ShedError } from '../../formats/errors/shed-error.js';
import { formatName, type InstallableName, LATEST, type RevisionName } from '../../formats/names.js';
import { decodeText, isBinary } from '../../formats/text.js';
import type { FileView } from '../../registry/revisions/revisions.schemas.js';
import { installable, revision } from '../arguments.js';
import { installableRoute, revisionRoute, route } from '../client.js';
import { examples, oneLine, table } from '../output.js';
import { type Session, withSession } from '../session.js';

export function addFileCommands(program: Command): void {
  program
    .command('files')
    .description("list a revision's files")
    .argument('<revision>', 'OWNER/NAME[@VERSION]', revision)
    .action(withSession(list));
  program
    .command('cat')
    .description('print one file of a revision; byte for byte, unless to a terminal')
    .argument('<revision>', 'OWNER/NAME[@VERSION]', revision)
    .argument('<path>', 'from `shed files`')
    .addHelpText('after', examples('shed cat examples/gc_content macros.xml'))
    .action(withSession(cat));
  program
    .command('diff')
    .description('compare the files, tools and pins of two revisions')
    .argument('<name>', 'OWNER/NAME', installable)
    .argument('<from>', 'a version')
    .argument('[to]', 'another', LATEST)
    .addHelpText('after', examples('shed diff my-lab/my_tool 1.0 1.1'))
    .action(withSession(diff));
}

async function list({ client, output }: Session, name: RevisionName): Promise<void> {
  const files = await client.all<FileView>(`${revisionRoute(name)}/files`);
  output.result(files, table(files.map(({ path, size, executable }) => [path, size, executable ? 'executable' : ''])));
}

async function cat({ client, output }: Session, name: RevisionName, path: string): Promise<void> {
  const steps = path
    .replace(/^\.\//, '')
    .split('/')
    .map((step) => route`/${step}`);
  const file = `${revisionRoute(name)}/files${steps.join('')}`;
  if (!process.stdout.isTTY && !output.json) {
    return client.download(file, (chunk) => process.stdout.write(chunk) || once(process.stdout, 'drain'));
  }
  const chunks: Buffer[] = [];
  await client.download(file, (chunk) => chunks.push(chunk));
  const bytes = Buffer.concat(chunks);
  if (isBinary(bytes))
    throw new ShedError('usage', `${path} is not text. Redirect the output to a file, without --json.`);
  const { text } = decodeText(bytes);
  output.result({ path, text }, text.replace(/\r?\n$/, '').split(/\r?\n/));
}

async function diff({ client, output }: Session, name: InstallableName, from: string, to: string): Promise<void> {
  const comparison = await client.get<Comparison>(installableRoute(name) + route`/compare/${from}/${to}`);
  const lines = [
    ...table([
      ...comparison.tools.map((tool) => ['tool', tool.id, `${tool.from ?? 'none'} -> ${tool.to ?? 'none'}`]),
      ...comparison.pins.map((pin) => ['pin', formatName(pin), `${pin.from ?? 'none'} -> ${pin.to ?? 'none'}`]),
    ]),
    ...comparison.files.flatMap(describeChange),
  ];
  output.result(comparison, lines.length > 0 ? lines : 'The revisions do not differ.');
}

function describeChange({
  path,
  change,
  executable,
  binary,
  patch,
  lineEnds,
  only,
}: Comparison['files'][number]): string[] {
  const remarks = [
    executable !== null && `${executable ? 'now' : 'no longer'} executable`,
    only && (only === 'encoding' ? 'only the encoding differs' : 'only line ends differ'),
    lineEnds && `line ends ${lineEnds.from} -> ${lineEnds.to}`,
    patch === null && !binary && !only && 'too large to show',
  ];
  return [
    oneLine([`${change} ${path}${binary ? ' (binary)' : ''}`, ...remarks].filter(Boolean).join(', ')),
    ...(patch?.includes('\n@@') ? patch.replace(/\r?\n$/, '').split(/\r?\n/) : []),
  ];
}
