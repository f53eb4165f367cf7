import { setTimeout as sleep } from 'node:timers/promises';
import { type Command, Option } from 'commander';
import { ShedError } from '../../formats/errors/shed-error.js';
import { formatName, type InstallableName } from '../../formats/names.js';
import { formatSize } from '../../formats/sizes.js';
import type { MirrorEntry, MirrorReply, MirrorView } from '../../ingest/upstream/mirror.schemas.js';
import { installable, ownerName } from '../arguments.js';
import type { Client } from '../client.js';
import { examples, facts, listing, minute } from '../output.js';
import { type Session, withSession } from '../session.js';

const STATES: MirrorEntry['state'][] = ['waiting', 'failed', 'missing', 'mirrored'];
const POLL_MS = 250;

export function addMirrorCommands(program: Command): void {
  const mirror = program
    .command('mirror')
    .description('see and steer what a mirror fetches from its upstream')
    .addHelpText(
      'after',
      examples('shed mirror status', 'shed mirror list --state failed', 'shed mirror fetch iuc/fastp'),
    );
  mirror
    .command('status')
    .description('show whether the upstream answers, and what is here')
    .action(withSession(status));
  mirror
    .command('list')
    .description('list the repositories, with their failures and misses')
    .argument('[text]', 'a part of OWNER/NAME')
    .addOption(new Option('--state <state>', 'only those in this state').choices(STATES))
    .action(withSession(list));
  mirror
    .command('fetch')
    .description('fetch a repository now, whatever is remembered of it, and wait for the result')
    .argument('<name>', 'OWNER/NAME', installable)
    .action(withSession(fetchNow));
  mirror
    .command('forget')
    .description('forget that the upstream lacked a repository or its changesets')
    .argument('<name>', 'OWNER/NAME', installable)
    .action(
      withSession(async ({ client, output }, name: InstallableName) => {
        await client.send('DELETE', `/mirror/misses?${String(new URLSearchParams({ ...name }))}`);
        output.result(name, `No miss of ${formatName(name)} is remembered.`);
      }),
    );
  mirror
    .command('release')
    .description("let site admins give the name of one of the upstream's owners to a user or group here")
    .argument('<owner>', 'the name', ownerName)
    .action(
      withSession(async ({ client, output }, name: string) => {
        await client.send('POST', '/mirror/released-names', { name });
        output.result(
          { name },
          `A site admin can now create a user or group "${name}", which would hide the upstream's.`,
        );
      }),
    );
}

async function loadMirror(client: Client): Promise<MirrorView> {
  const { mirror } = await client.get<MirrorReply>('/mirror');
  if (mirror) return mirror;
  throw new ShedError('not-mirrored', `${client.url} is no mirror.`);
}

async function status({ client, output }: Session): Promise<void> {
  const mirror = await loadMirror(client);
  const { problem, reachedAt, repositories, ownersReadAt } = mirror;
  output.result(
    mirror,
    facts({
      Upstream: mirror.upstream,
      Down: problem,
      'Last answer': minute(reachedAt) || 'none yet',
      Repositories: STATES.map((state) => `${repositories[state]} ${state}`).join(', '),
      Storage: `${formatSize(mirror.bytes)} of ${formatSize(mirror.maxBytes)}`,
      'Allowed owners': mirror.allowedOwners?.join(', '),
      'Denied owners': mirror.deniedOwners.join(', '),
      'Reserved names': ownersReadAt ? `${mirror.reservedNames}, read ${minute(ownersReadAt)}` : 'not read yet',
      'Reading them failed': mirror.ownersProblem,
      'Hidden by local owners': mirror.clashes.join(', '),
    }),
  );
}

async function list({ client, output }: Session, q: string | undefined, { state }: { state?: string }): Promise<void> {
  const entries = await client.all<MirrorEntry>('/mirror/repositories', { q, state });
  const rows = entries.map((entry) => [
    formatName(entry),
    entry.state,
    minute(entry.checkedAt),
    entry.problem ?? (entry.misses.length > 0 ? `The upstream lacks ${entry.misses.join(', ')}.` : ''),
  ]);
  output.result(entries, listing(['name', 'state', 'checked', 'note'], rows, 'No repository matches.'));
}

async function fetchNow({ client, output }: Session, name: InstallableName): Promise<void> {
  const label = formatName(name);
  const load = async (): Promise<MirrorEntry | undefined> =>
    (await client.all<MirrorEntry>('/mirror/repositories', { q: label })).find((each) => formatName(each) === label);
  await client.send('POST', '/mirror/fetches', name);
  output.progress(`Waiting for ${label}`);
  let entry: MirrorEntry | undefined;
  while ((entry = await load())?.state === 'waiting') await sleep(POLL_MS);

  const { upstream, problem: outage } = await loadMirror(client);
  const problem = outage ?? entry?.problem;
  if (problem)
    throw new ShedError(
      'upstream-failed',
      `${label} could not be fetched: ${problem}`,
      [],
      'Mend that, and fetch it again.',
    );
  if (!entry?.here) throw new ShedError('not-found', `${upstream} has no ${label}.`);
  output.result(entry, `${label} is mirrored, and has just been compared with ${upstream}.`);
}
