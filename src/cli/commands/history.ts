import { type Command, Option } from 'commander';
import type { DiffView, EditOutcome, EditView } from '../../community/edit-history/edits.schemas.js';
import { formatName } from '../../formats/names.js';
import { ownerName, ownerOrInstallable, positiveNumber } from '../arguments.js';
import { noteOf, type NoteOptions, withComment, withEditNote } from '../edit-note.js';
import { examples, listing, minute } from '../output.js';
import { type Session, withSession } from '../session.js';

interface ListOptions {
  list?: number;
  author?: string;
  unpatrolled?: boolean;
  limit: number;
}

const MODERATION = {
  hide: ['hide an edit, and take back whatever of it is still shown', 'PUT', 'hidden', 'is hidden'],
  reveal: ['show a hidden edit in the history again', 'DELETE', 'hidden', 'is revealed'],
  patrol: ['mark an edit as checked', 'PUT', 'patrolled', 'is patrolled'],
} as const;

export function addHistoryCommands(program: Command): void {
  const history = program
    .command('history')
    .description('see and take back edits to records, annotations and lists')
    .addHelpText(
      'after',
      examples('shed history list examples/gc_content', 'shed history diff 7', 'shed history undo 7'),
    );
  const onEdit = (name: string, description: string): Command =>
    history.command(name).description(description).argument('<edit>', 'its number', positiveNumber);

  history
    .command('list')
    .description('list edits, newest first')
    .argument('[name]', 'OWNER or OWNER/NAME; by default the whole shed', ownerOrInstallable)
    .option('--list <list>', 'only of this list', positiveNumber)
    .option('--author <user>', 'only by this user', ownerName)
    .option('--unpatrolled', 'only what no moderator has checked')
    .option('--limit <count>', 'how many to show', positiveNumber, 25)
    .action(withSession(list));
  onEdit('diff', 'show what an edit changed; with --json, as a JSON Patch')
    .option('--from <edit>', 'compare with this edit, not the one before', positiveNumber)
    .action(withSession(diff));
  withComment(onEdit('undo', 'take back one edit, and keep the later ones')).action(
    withSession((session, id: number, options: NoteOptions) => correct(session, `${id}/undo`, noteOf(options))),
  );
  withEditNote(onEdit('revert', 'go back to the state after an edit'))
    .addOption(new Option('--layer <layer>', 'only this one').choices(['record', 'annotations']))
    .action(
      withSession((session, id: number, options: NoteOptions & { layer?: string }) =>
        correct(session, `${id}/revert`, { ...noteOf(options), layer: options.layer }),
      ),
    );
  for (const [name, [description, method, mark, outcome]] of Object.entries(MODERATION)) {
    onEdit(name, `as a moderator, ${description}`).action(
      withSession(async ({ client, output }, id: number) => {
        output.result(await client.send(method, `/edits/${id}/${mark}`), `Edit ${id} ${outcome}.`);
      }),
    );
  }
}

async function list(
  { client, output }: Session,
  name: { owner: string; name?: string } | undefined,
  options: ListOptions,
): Promise<void> {
  const query = { ...name, list: options.list, author: options.author, patrolled: options.unpatrolled && false };
  const edits = await client.all<EditView>('/edits', query, options.limit);
  const rows = edits.map((edit) => [
    edit.id,
    minute(edit.at),
    edit.author,
    edit.installable ? formatName(edit.installable) : `list ${edit.list?.id ?? ''}`,
    [edit.action, edit.target, edit.hidden && '(hidden)'].filter(Boolean).join(' '),
    edit.action === 'create' ? '' : edit.fields.map((field) => field.replace(/^\w+\./, '')).join(', '),
    edit.comment,
  ]);
  output.result(
    edits,
    listing(['edit', 'when (UTC)', 'who', 'on', 'action', 'fields', 'why'], rows, 'There are no edits.'),
  );
}

async function diff({ client, output }: Session, id: number, { from }: { from?: number }): Promise<void> {
  const found = await client.get<DiffView>(`/edits/${id}/diff`, { from });
  const fields = new Set(found.patch.map(({ path }) => path.split('/').slice(1, 3).join('.')));
  const lines = [...fields].flatMap((field) => {
    const [layer = '', name = ''] = field.split('.');
    const shown = (sign: string, value: unknown): string[] =>
      value === undefined ? [] : [`${sign} ${JSON.stringify(value)}`];
    return [field, ...shown('-', found.before[layer]?.[name]), ...shown('+', found.after[layer]?.[name])];
  });
  output.result(found, lines.length > 0 ? lines : 'Nothing differs.');
}

async function correct({ client, output }: Session, path: string, body: object): Promise<void> {
  const outcome = await client.send<EditOutcome>('POST', `/edits/${path}`, body);
  const { edit } = outcome;
  output.result(outcome, edit ? `Edit ${edit.id} changed ${edit.fields.join(', ')}.` : 'There was nothing to change.');
}
