import type { Command } from 'commander';
import { ShedError } from '../../formats/errors/shed-error.js';
import { formatName } from '../../formats/names.js';
import type { MeView } from '../../registry/auth/auth.schemas.js';
import { each, localPath, ownerName } from '../arguments.js';
import { orFailure } from '../failures.js';
import type { Acceptance } from '../log/accept.js';
import type { LogContext } from '../log/log-context.js';
import { LOG_KEY_OPTION } from '../options.js';
import { count, examples, facts, oneLine, table } from '../output.js';
import { type Session, whoAmI, withSession } from '../session.js';

interface Options {
  owner?: string[];
  archives?: boolean;
  logKey?: string[];
}

const FATES: Record<Acceptance['lost'][number]['now'], string> = {
  absent: 'is gone',
  'other-content': 'now has other content',
  'other-changeset': 'has the same files in a new changeset',
};

export function addVerifyCommands(program: Command): void {
  program
    .command('verify')
    .description("audit a shed's whole transparency log, and list what was published in your name")
    .argument('[locks...]', 'also compare the log with the views that these locks carry', each(localPath))
    .option('--owner <name>', 'list for this owner (default: you and your groups); may be repeated', each(ownerName))
    .option('--archives', 'also download and hash every archive')
    .option(...LOG_KEY_OPTION)
    .addHelpText(
      'after',
      examples('shed verify', 'shed verify shed.lock --owner my-lab --url https://shed.example.org'),
    )
    .action(withSession(verify));
  program
    .command('accept-log')
    .description("trust a shed's transparency log after it has changed, and list the pins that were lost")
    .argument('[locks...]', 'also give up the views that these locks carry', each(localPath))
    .option(...LOG_KEY_OPTION)
    .addHelpText('after', examples('shed accept-log', 'shed accept-log shed.lock --url https://shed.example.org'))
    .action(withSession(accept));
}

async function verify(session: Session, locks: string[], options: Options): Promise<void> {
  const [{ ShedLog }, { audit }] = await Promise.all([import('../log/shed-log.js'), import('../log/audit.js')]);
  const log = await ShedLog.open(await contextFor(session, locks, options));
  const owners = options.owner ?? (await ownNames(session));
  const result = await audit(session, log, { owners, archives: options.archives ?? false });
  const { key, size, revisions, restarts, lost, published, listedInFull } = result;
  const period = (owner: string): string => (listedInFull.includes(owner) ? 'so far' : 'since the last run');
  session.output.result(result, [
    ...Object.entries(published).flatMap(([owner, entries]) => [
      oneLine(`Published as ${owner} ${period(owner)}: ${entries.length > 0 ? entries.length : 'nothing'}.`),
      ...table(entries.map((entry) => ['', formatName(entry), entry.changeset?.slice(0, 12), `entry ${entry.index}`])),
    ]),
    ...restarts.map(({ time, reason }) => oneLine(`The log was restarted at ${time}: ${reason}`)),
    ...lost.map((entry) => oneLine(`${formatName(entry)} is declared lost.`)),
    ...facts({ Key: key, Entries: size }),
    `The log verifies, and agrees with the ${count(revisions, 'revision')} that the shed serves.`,
  ]);
}

async function accept(session: Session, locks: string[], options: Options): Promise<void> {
  const { acceptLog } = await import('../log/accept.js');
  const result = await acceptLog(await contextFor(session, locks, options));
  const { key, size, changes, lost, lostFile } = result;
  const { url } = session.client;
  const trusted =
    key === null ? `${url} is used without a log.` : `Trusting the key ${key}, at ${count(size, 'entry', 'entries')}.`;
  session.output.result(
    result,
    [
      ...(changes.length > 0 ? changes.map((change) => `Accepted: ${change}`) : ['There is no change to accept.']),
      ...lost.map(({ pin, now }) => `lost: ${pin} ${FATES[now]}.`),
      ...(lostFile === null ? [] : [`The shed's operator can declare these losses from ${lostFile}.`]),
      trusted,
    ].map(oneLine),
  );
}

/** A toolbox's lock knows the shed by its public URL, which may not be the address that reaches it. */
async function contextFor(session: Session, paths: readonly string[], { logKey }: Options): Promise<LogContext> {
  const [{ readWantedFile }, { locksIn }, { contextOf }, { noLogAt }, { CommandRemote }] = await Promise.all([
    import('../pins/wanted-files.js'),
    import('../log/locked-logs.js'),
    import('../log/log-context.js'),
    import('../../formats/tlog/checked-log.js'),
    import('../network/remote.js'),
  ]);
  const locks = [];
  for (const path of paths) {
    const [lock] = locksIn([{ path, ...(await readWantedFile(path)) }]);
    if (!lock) throw new ShedError('usage', `${path} is not a shed.lock, so it carries no log.`);
    locks.push(lock);
  }
  const { url } = session.client;
  const about = await new CommandRemote(url).about();
  return { ...contextOf(session, locks, logKey), publicUrl: about?.url, ...(!about && { remote: noLogAt(url) }) };
}

/** A token that may not read its account still audits the log. */
async function ownNames({ client }: Session): Promise<string[]> {
  const me: MeView | { failure: unknown } | undefined =
    client.token === undefined ? undefined : await orFailure(whoAmI(client));
  return me && 'name' in me ? [me.name, ...me.groups.map(({ name }) => name)] : [];
}
