import type { Command } from 'commander';
import type { ListDetail, ListView } from '../../community/lists/lists.schemas.js';
import { ShedError } from '../../formats/errors/shed-error.js';
import { formatName, type InstallableName } from '../../formats/names.js';
import type { InstallableView } from '../../registry/installables/installables.schemas.js';
import type { Published } from '../../registry/publishing/publish.schemas.js';
import {
  each,
  installable,
  type MaybeVersioned,
  maybeVersioned,
  ownerName,
  positiveNumber,
  someChange,
  versionName,
} from '../arguments.js';
import { route } from '../client.js';
import { noteOf, type NoteOptions, withEditNote } from '../edit-note.js';
import { examples, facts, listing } from '../output.js';
import { dryRunOption, howToConfirm, type Previewing, previewOption } from '../preview.js';
import { type Session, withSession } from '../session.js';
import { labelsOf } from '../standing.js';

interface EditOptions extends NoteOptions {
  title?: string;
  description?: string;
  publish?: boolean;
  order?: InstallableName[];
}

interface SuiteOptions {
  version?: string;
  message?: string;
  skip?: boolean;
  skipDiscouraged?: boolean;
}

const SKIP = 'leave out what Galaxy cannot install';
const SKIP_DISCOURAGED = 'leave out what is yanked, broken, replaced or deprecated, or needs something that is';

export function addListCommands(program: Command): void {
  const lists = program
    .command('list')
    .description('keep ordered lists of installables, and turn them into suites and tool lists')
    .addHelpText(
      'after',
      examples(
        "shed list create 'First steps' examples/gc_content --publish",
        'shed list suite 1 my-lab/suite_first_steps',
      ),
    );
  const onList = (name: string, description: string): Command =>
    lists.command(name).description(description).argument('<list>', 'its number', positiveNumber);

  lists
    .command('search')
    .description('find published lists and your own')
    .argument('[text]', 'part of a title or description')
    .option('--owner <owner>', 'only of this user or group', ownerName)
    .option('--featured', 'only those on the home page')
    .action(withSession(search));
  onList('show', 'show a list').action(
    withSession(async (session, id: number) => show(session, await session.client.get(`/lists/${id}`))),
  );
  lists
    .command('create')
    .description('start a list, which is private unless published')
    .argument('<title>')
    .argument('[items...]', 'OWNER/NAME[@VERSION]', each(maybeVersioned))
    .option('--description <text>', 'what it is for')
    .option('--owner <group>', 'a group of yours, whose members share it', ownerName)
    .option('--publish', 'let everyone see it')
    .action(withSession(create));
  withEditNote(onList('edit', 'change, publish or reorder a list'))
    .option('--title <text>', 'its title')
    .option('--description <text>', 'what it is for')
    .option('--publish', 'let everyone see it')
    .option('--no-publish', 'make it private')
    .option('--order <names...>', 'these come first, in this order', each(installable))
    .action(withSession(edit));
  withEditNote(onList('add', 'add an installable at the end, or change its version or note'))
    .argument('<item>', 'OWNER/NAME[@VERSION]', maybeVersioned)
    .option('--note <text>', 'why it is on the list')
    .action(withSession(add));
  onList('remove', 'take an installable off a list')
    .argument('<item>', 'OWNER/NAME', installable)
    .action(
      withSession(async (session, id: number, item: InstallableName) =>
        show(session, await session.client.send('DELETE', itemRoute(id, item))),
      ),
    );
  onList('delete', 'delete a list and its history').action(withSession(remove));
  onList('suite', 'publish a suite revision that pins the items')
    .argument('<suite>', 'OWNER/NAME, which is created if it is new', installable)
    .option('--version <version>', 'by default it counts on', versionName)
    .option('-m, --message <text>', 'the commit message')
    .option('--skip', SKIP)
    .option('--skip-discouraged', SKIP_DISCOURAGED)
    .addOption(dryRunOption())
    .addOption(previewOption())
    .action(withSession(suite));
  onList('export', 'write a tool list for Ephemeris to standard output')
    .option('--skip', SKIP)
    .option('--skip-discouraged', SKIP_DISCOURAGED)
    .action(withSession(toolList));
  onList('feature', 'as a site admin, show a list on the home page')
    .option('--undo', 'take it off')
    .action(withSession(feature));

  program
    .command('favourite')
    .description('add a favourite, or without a name list them')
    .argument('[name]', 'OWNER/NAME', installable)
    .option('--undo', 'remove it')
    .action(withSession(favourite));
}

function itemRoute(id: number, { owner, name }: InstallableName): string {
  return route`/lists/${String(id)}/items/${owner}/${name}`;
}

function stateOf({ featured, published }: ListView): string {
  return featured ? 'featured' : published ? 'published' : 'private';
}

function show({ output }: Session, list: ListDetail): void {
  const rows = list.items.map((item) => [
    formatName(item),
    item.standing ? labelsOf(item.standing) : '',
    item.note || item.installable.synopsis,
  ]);
  output.result(list, [
    ...facts({ List: list.id, Title: list.title, Owner: list.owner, State: stateOf(list), 'Last edit': list.edit }),
    ...(list.description ? ['', list.description] : []),
    '',
    ...listing(['item', 'state', 'about'], rows, 'It is empty.'),
  ]);
}

async function search(
  { client, output }: Session,
  q: string | undefined,
  { owner, featured }: Partial<ListView>,
): Promise<void> {
  const found = await client.all<ListView>('/lists', { q, owner, featured });
  const rows = found.map((list) => [list.id, list.owner, stateOf(list), list.size, list.title]);
  output.result(found, listing(['list', 'owner', 'state', 'items', 'title'], rows, 'There are no such lists.'));
}

async function create(
  session: Session,
  title: string,
  items: MaybeVersioned[],
  options: EditOptions & { owner?: string },
): Promise<void> {
  const { owner, description, publish: published } = options;
  show(session, await session.client.send('POST', '/lists', { title, items, owner, description, published }));
}

async function edit(session: Session, id: number, options: EditOptions): Promise<void> {
  const { title, description, publish: published, order } = options;
  const current = order && (await session.client.get<ListDetail>(`/lists/${id}`));
  const rest = current?.items.map(({ owner, name, version, note }) => ({ owner, name, version, note })) ?? [];
  const first = order?.map((wanted) => {
    const index = rest.findIndex(({ owner, name }) => owner === wanted.owner && name === wanted.name);
    if (index < 0)
      throw new ShedError('usage', `--order: ${formatName(wanted)} is not on the list, or is named twice.`);
    return rest.splice(index, 1)[0];
  });
  const change = someChange({ title, description, published, items: first && [...first, ...rest] });
  const note = noteOf({ ...options, basedOn: options.basedOn ?? current?.edit ?? undefined });
  show(session, await session.client.send('PATCH', `/lists/${id}`, { ...change, ...note }));
}

async function add(
  session: Session,
  id: number,
  item: MaybeVersioned,
  options: NoteOptions & { note?: string },
): Promise<void> {
  const change = { version: item.version, note: options.note, ...noteOf(options) };
  show(session, await session.client.send('PUT', itemRoute(id, item), change));
}

async function remove({ client, output }: Session, id: number): Promise<void> {
  await client.send('DELETE', `/lists/${id}`);
  output.result({ id }, `Deleted the list ${id}.`);
}

async function suite(
  { client, output }: Session,
  id: number,
  name: InstallableName,
  options: SuiteOptions & Previewing,
): Promise<void> {
  const { version, message, skip, skipDiscouraged, dryRun, preview } = options;
  const revision = await client.send<Published>('POST', `/lists/${id}/suite`, {
    ...name,
    version,
    message,
    skipUninstallable: skip,
    skipDiscouraged,
    dryRun,
    preview,
  });
  output.warn(revision.warnings);
  const state = revision.outcome === 'unchanged' ? 'unchanged' : revision.held ? 'held for review' : 'published';
  output.result(revision, [
    `${formatName(revision)} ${dryRun ? 'would be' : 'is'} ${state}.`,
    ...howToConfirm(revision),
  ]);
}

async function toolList(
  { client, output }: Session,
  id: number,
  { skip, skipDiscouraged }: SuiteOptions,
): Promise<void> {
  const text = await client.text(`/lists/${id}/tool-list`, { skipUninstallable: skip, skipDiscouraged });
  output.result({ text }, [text.trimEnd()]);
}

async function feature({ client, output }: Session, id: number, { undo }: { undo?: boolean }): Promise<void> {
  const list = await client.send(undo ? 'DELETE' : 'PUT', `/lists/${id}/featured`);
  output.result(list, `The list ${id} is ${undo ? 'no longer ' : ''}featured.`);
}

async function favourite(
  { client, output }: Session,
  wanted: InstallableName | undefined,
  { undo }: { undo?: boolean },
): Promise<void> {
  if (wanted) {
    const result = await client.send(undo ? 'DELETE' : 'PUT', route`/me/favourites/${wanted.owner}/${wanted.name}`);
    output.result(result, `${formatName(wanted)} is ${undo ? 'not ' : ''}a favourite of yours.`);
    return;
  }
  const found = await client.all<InstallableView>('/me/favourites');
  const rows = found.map((item) => [formatName(item), item.latest, item.synopsis]);
  output.result(found, listing(['name', 'latest', 'synopsis'], rows, 'You have no favourites.'));
}
