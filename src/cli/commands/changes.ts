import type { Command } from 'commander';
import type { ChangePage, ChangeView } from '../../feeds/changes/changes.schemas.js';
import { formatName, type InstallableName } from '../../formats/names.js';
import { ownerOrInstallable } from '../arguments.js';
import { examples, listing, oneLine } from '../output.js';
import { type Session, withSession } from '../session.js';

const PAGE_SIZE = 1000;

export function addChangesCommand(program: Command): void {
  program
    .command('changes')
    .description('list what was published, withdrawn or changed, oldest first')
    .argument('[name]', 'OWNER or OWNER/NAME', ownerOrInstallable)
    .option('--after <cursor>', 'the cursor that an earlier run printed, or "now"')
    .option('--tag <tag>', 'only installables with this tag')
    .addHelpText('after', examples('shed changes examples', 'shed changes --after 120 --json'))
    .action(withSession(list));
}

async function list(
  { client, output }: Session,
  name: Partial<InstallableName> | undefined,
  { after, tag }: { after?: string; tag?: string },
): Promise<void> {
  const items: ChangeView[] = [];
  let page: ChangePage | undefined;
  do {
    page = await client.get<ChangePage>('/changes', { ...name, tag, after: page?.cursor ?? after, limit: PAGE_SIZE });
    items.push(...page.items);
  } while (page.next !== null);

  const rows = items.map((change) => [change.at, change.action, formatName(change), change.message]);
  output.result({ items, cursor: page.cursor }, [
    ...listing(['time', 'action', 'of', 'message'], rows, 'Nothing has changed.'),
    oneLine(`Continue with --after ${page.cursor}.`),
  ]);
}
