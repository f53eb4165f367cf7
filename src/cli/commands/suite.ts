import type { Command } from 'commander';
import { ShedError } from '../../formats/errors/shed-error.js';
import { formatName, type InstallableName, type RevisionName } from '../../formats/names.js';
import { RECORD_LIMITS } from '../../formats/record-limits.js';
import type { Published } from '../../registry/publishing/publish.schemas.js';
import type { RevisionView } from '../../registry/revisions/revisions.schemas.js';
import { each, installable, revision, versionName } from '../arguments.js';
import { installableRoute, revisionRoute } from '../client.js';
import { describePins } from '../descriptions.js';
import { RemoteError, withMembersAt } from '../failures.js';
import { examples, oneLine } from '../output.js';
import { lookUpInstallable, publishFirst, updateMetadata } from '../publish/installables.js';
import type { UploadOptions } from '../publish/upload.js';
import { type Session, withJobSession, withSession } from '../session.js';
import { standingOf } from '../standing.js';
import { addRevisionOptions, publisherOf } from './publish.js';

type SuiteOptions = UploadOptions & { basedOn?: string };

function addSuiteOptions(command: Command): Command {
  return addRevisionOptions(command, 'one more than the highest').option(
    '--based-on <version>',
    "refuse unless this is still the suite's latest",
    versionName,
  );
}

export function addSuiteCommands(program: Command): void {
  const suites = program
    .command('suite')
    .description('make and update suites, which pin exact revisions')
    .addHelpText(
      'after',
      examples(
        'shed suite create my-lab/suite_qc examples/gc_content examples/count_reads@1.0.0 --version 1.0',
        'shed suite outdated my-lab/suite_qc',
        'shed suite refresh my-lab/suite_qc',
      ),
    );
  const onSuite = (name: string, description: string): Command =>
    suites.command(name).description(description).argument('<suite>', 'OWNER/NAME[@VERSION]', revision);

  const creating = suites
    .command('create')
    .description('publish a suite revision, and create the suite if it is new')
    .argument('<suite>', 'OWNER/NAME', installable)
    .argument('<members...>', 'OWNER/NAME[@VERSION]; without a version, the latest', each(revision))
    .option('--synopsis <text>', 'one line that says what the suite is for', synopsisText);
  addSuiteOptions(creating).action(withJobSession(create));
  onSuite('show', 'list the members').action(withSession(show));
  onSuite('outdated', 'list the members that are behind, or that something speaks against').action(
    withSession(outdated),
  );
  addSuiteOptions(onSuite('refresh', 'publish a suite revision with outdated members moved to their latest'))
    .option('--only <member>', 'move only this OWNER/NAME; may be repeated', each(installable))
    .action(withJobSession(refresh));
}

function synopsisText(text: string): string {
  if (text.trim().replace(/\s+/g, ' ').length <= RECORD_LIMITS.synopsis) return text;
  throw new ShedError('usage', `--synopsis can have at most ${RECORD_LIMITS.synopsis} characters.`);
}

async function create(...given: Parameters<typeof createSuite>): Promise<void> {
  await createSuite(...given).catch((error: unknown) => {
    throw error instanceof RemoteError ? new RemoteError(withMembersAt({}, error.failure)) : error;
  });
}

async function createSuite(
  session: Session,
  suite: InstallableName,
  members: RevisionName[],
  options: SuiteOptions & { synopsis?: string },
): Promise<void> {
  const { client, output } = session;
  const { synopsis, dryRun = false } = options;
  const existing = await lookUpInstallable(client, suite);
  if (!existing && options.basedOn)
    throw new ShedError('not-found', `There is no ${formatName(suite)} to base this on.`);
  const me = await publisherOf(session, dryRun);
  // The shed checks first, so that a mistyped member or owner leaves no group behind.
  if (!existing || !me) {
    if (existing && existing.type !== 'suite') throw notSuite(existing);
    const verdict = await (await import('../publish/suite.js')).checkSuite(session, suite, members, options);
    if (verdict && dryRun) {
      const { outcome, warnings, revision } = verdict;
      output.warn(warnings);
      output.result(
        { ...suite, version: revision.version, outcome, warnings, dryRun },
        headline(revision, outcome, dryRun),
      );
      return;
    }
  }
  const send = (path: string, fields = {}): Promise<Published> =>
    sendSuite(session, path, { ...fields, members }, options);
  const afterwards = (): Promise<Published> => send(`${installableRoute(suite)}/suite-revisions`);
  const record = { ...suite, synopsis: synopsis ?? suite.name };
  const ways = { atOnce: () => send('/suites', record), afterwards };
  await report(
    session,
    await (existing ? afterwards() : publishFirst(session, { ...record, type: 'suite' }, ways)),
    options,
  );
  if (existing && !dryRun) await updateMetadata(client, existing, { synopsis });
}

async function refresh(
  session: Session,
  suite: RevisionName,
  options: SuiteOptions & { only?: InstallableName[] },
): Promise<void> {
  if (options.only) requireMembers(await suiteRevision(session, suite), options.only);
  const path = `${installableRoute(suite)}/suite-revisions/refresh`;
  await report(session, await sendSuite(session, path, { from: suite.version, only: options.only }, options), options);
}

function requireMembers(suite: RevisionView, wanted: readonly InstallableName[]): void {
  const members = suite.members.map(({ owner, name }) => formatName({ owner, name }));
  const stranger = wanted.map(formatName).find((name) => !members.includes(name));
  if (stranger === undefined) return;
  const advice = `Name one that \`shed suite show ${formatName(suite)}\` lists, or add it with \`shed suite create\`.`;
  throw new ShedError('invalid-request', `--only: ${stranger} is not a member of ${formatName(suite)}.`, [], advice);
}

function sendSuite({ client }: Session, path: string, request: object, options: SuiteOptions): Promise<Published> {
  const { version, message, dryRun, basedOn, failOn } = options;
  return client.send<Published>('POST', path, {
    ...request,
    version,
    message,
    basedOn,
    dryRun,
    failOn,
    public: !options.private,
  });
}

async function report({ client, output }: Session, published: Published, options: SuiteOptions): Promise<void> {
  const { dryRun, key } = options;
  // The outcome is printed before signing, which can still fail.
  output.say([headline(published, published.outcome, dryRun), ...describePins('member', published.members)]);
  output.warn(published.warnings);
  const { signStored } = await import('../publish/signing.js');
  const { signed, signatures } = options.sign && !dryRun ? await signStored(client, published, { key }) : published;
  output.result({ ...published, signed, signatures }, []);
}

function headline(
  suite: RevisionName & Partial<Pick<Published, 'public' | 'held'>>,
  outcome: Published['outcome'],
  dryRun = false,
): string {
  const privacy = suite.held ? ' (held for review)' : suite.public === false ? ' (private)' : '';
  return oneLine(
    `${outcome === 'unchanged' ? outcome : 'published'}  ${formatName(suite)}${privacy}${dryRun ? ' (dry run)' : ''}`,
  );
}

async function show(session: Session, name: RevisionName): Promise<void> {
  const suite = await suiteRevision(session, name);
  noteIfBlocked(session, suite);
  session.output.result(suite, [oneLine(formatName(suite)), ...describePins('member', suite.members)]);
}

async function outdated(session: Session, name: RevisionName): Promise<void> {
  const suite = await suiteRevision(session, name);
  const members = suite.members.filter(
    (member) =>
      member.outdated || standingOf(member).remarks.some(({ state }) => state !== 'latest' && state !== 'private'),
  );
  noteIfBlocked(session, suite);
  session.output.result(
    members,
    describePins('member', members, `No member of ${formatName(suite)} has a newer revision.`),
  );
}

function noteIfBlocked({ output }: Session, suite: RevisionView): void {
  const { installs, remarks } = standingOf(suite);
  const reasons = remarks.flatMap(({ state, label, message }) => {
    return state === 'blocked' ? message : state === 'quarantined' ? `${label}: ${message}` : [];
  });
  if (!installs) output.note(['The suite cannot be installed.', ...reasons].join(' '));
}

async function suiteRevision({ client }: Session, name: RevisionName): Promise<RevisionView> {
  const found = await client.get<RevisionView>(revisionRoute(name));
  if (found.type !== 'suite') throw notSuite(found);
  return found;
}

function notSuite(found: InstallableName & { type: string }): ShedError {
  return new ShedError('wrong-type', `${formatName(found)} is a ${found.type}, not a suite.`);
}
