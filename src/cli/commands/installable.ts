import { Argument, type Command } from 'commander';
import { ShedError } from '../../formats/errors/shed-error.js';
import { formatName, INSTALLABLE_TYPES, type InstallableName, type InstallableType } from '../../formats/names.js';
import { commaList, installable, orCleared, repeated, someChange } from '../arguments.js';
import { installableRoute } from '../client.js';
import { noteOf, type NoteOptions, withEditNote } from '../edit-note.js';
import { failureOf, hasCode, RemoteError } from '../failures.js';
import { examples } from '../output.js';
import { type Session, withSession } from '../session.js';

const CLEARABLE = [
  'homepage',
  'sourceUrl',
  'license',
  'title',
  'subtitle',
  'sponsor',
  'icon',
  'state',
  'documentationUrl',
  'bugTrackerUrl',
  'feedbackUrl',
] as const;

interface EditOptions
  extends
    NoteOptions,
    Partial<Record<'synopsis' | 'description' | (typeof CLEARABLE)[number], string>>,
    Partial<Record<'tags' | 'author' | 'languages' | 'technologies', string[]>> {
  requireVersionBump?: boolean;
}

interface EmptyOptions {
  discardRevisions?: boolean;
}

interface DeprecateOptions {
  reason?: string;
  successor?: InstallableName;
  undo?: boolean;
}

export function addInstallableCommands(program: Command): void {
  program
    .command('deprecate')
    .description('advise against an installable; it still installs')
    .argument('<name>', 'OWNER/NAME', installable)
    .option('--reason <text>', 'why')
    .option('--successor <name>', 'the OWNER/NAME to use instead', installable)
    .option('--undo', 'end the deprecation')
    .addHelpText('after', examples("shed deprecate my-lab/old --reason 'Renamed' --successor my-lab/new"))
    .action(withSession(deprecate));
  withEditNote(program.command('edit'))
    .description("change an installable's record; an empty value clears a field")
    .argument('<name>', 'OWNER/NAME', installable)
    .option('--synopsis <text>', 'one line that says what it is for')
    .option('--description <text>', 'the long description')
    .option('--homepage <url>', 'its home page')
    .option('--source-url <url>', 'where its source is')
    .option('--license <spdx>', 'its licence')
    .option('--tags <tags>', 'all of its tags, separated by commas', commaList)
    .option('--title <text>', 'its name for people')
    .option('--subtitle <text>', 'a few words after the title')
    .option('--author <name>', 'once for each of its authors', repeated)
    .option('--sponsor <name>', 'who pays for the work')
    .option('--icon <image>', 'a URL, or a path in the archive')
    .option('--state <state>', 'registered, development or stable')
    .option('--languages <codes>', 'those that it speaks to its users, with commas', commaList)
    .option('--technologies <names>', 'programming languages and frameworks, with commas', commaList)
    .option('--documentation-url <url>', 'where its manual is')
    .option('--bug-tracker-url <url>', 'where to report bugs')
    .option('--feedback-url <url>', 'where to ask and suggest')
    .option('--require-version-bump', 'refuse uploads that change a tool but not its version')
    .option('--no-require-version-bump', 'accept them as rebuilds')
    .addHelpText('after', examples("shed edit my-lab/my_tool --tags 'Assembly,Nanopore' --license MIT"))
    .action(withSession(edit));
  onEmpty(program, 'retype', 'change the type of an installable that never had a public revision')
    .addArgument(new Argument('<type>', 'the new type').choices(INSTALLABLE_TYPES))
    .addHelpText('after', examples('shed retype my-lab/my_tool data_manager'))
    .action(withSession(retype));
  onEmpty(program, 'delete', 'delete an installable that never had a public revision')
    .addHelpText('after', examples('shed delete my-lab/my_tolo --discard-revisions'))
    .action(withSession(remove));
}

function onEmpty(program: Command, name: string, description: string): Command {
  return program
    .command(name)
    .description(description)
    .argument('<name>', 'OWNER/NAME', installable)
    .option('--discard-revisions', 'discard its private and held revisions, instead of refusing');
}

async function retype(
  { client, output }: Session,
  name: InstallableName,
  type: InstallableType,
  { discardRevisions }: EmptyOptions,
): Promise<void> {
  const changed = await client
    .send('PUT', `${installableRoute(name)}/type`, { type, discardRevisions })
    .catch(nameTheFlag);
  output.result(changed, `The type of ${formatName(name)} is ${type}.`);
}

async function remove({ client, output }: Session, name: InstallableName, options: EmptyOptions): Promise<void> {
  const query = options.discardRevisions ? '?discardRevisions=true' : '';
  await client.send('DELETE', installableRoute(name) + query).catch(nameTheFlag);
  output.result(name, `Deleted ${formatName(name)}.`);
}

function nameTheFlag(error: unknown): never {
  if (!hasCode(error, 'has-revisions')) throw error;
  throw new RemoteError({ ...failureOf(error), advice: 'Add --discard-revisions if they may go.' });
}

async function deprecate({ client, output }: Session, name: InstallableName, options: DeprecateOptions): Promise<void> {
  const { reason, successor, undo = false } = options;
  if (undo === (reason !== undefined)) throw new ShedError('usage', 'Give either --reason or --undo.');
  const path = `${installableRoute(name)}/deprecation`;
  const changed = await (undo ? client.send('DELETE', path) : client.send('PUT', path, { reason, successor }));
  output.result(changed, `${formatName(name)} is ${undo ? 'no longer ' : ''}deprecated.`);
}

async function edit({ client, output }: Session, name: InstallableName, options: EditOptions): Promise<void> {
  const { synopsis, description, tags, languages, technologies, requireVersionBump } = options;
  const change = someChange({
    synopsis,
    description,
    ...Object.fromEntries(CLEARABLE.map((field) => [field, orCleared(options[field])])),
    tags,
    authors: options.author?.map((author) => ({ name: author })),
    languages,
    technologies,
    requireVersionBump,
  });
  const changed = await client.send('PATCH', installableRoute(name), { ...change, ...noteOf(options) });
  output.result(changed, `${formatName(name)} has these values now.`);
}
