import { isDeepStrictEqual } from 'node:util';
import { type Command, InvalidArgumentError, Option } from 'commander';
import { failOnProblem } from '../../formats/errors/fail-on.js';
import { formatName, type RevisionName } from '../../formats/names.js';
import type { AboutView } from '../../registry/about/about.controller.js';
import type { MeView } from '../../registry/auth/auth.schemas.js';
import type { RevisionView } from '../../registry/revisions/revisions.schemas.js';
import {
  commaList,
  commitMessage,
  each,
  exactRevision,
  installableName,
  localPath,
  ownerName,
  versionName,
} from '../arguments.js';
import { revisionRoute } from '../client.js';
import { failureOf, hasCode, report, unless } from '../failures.js';
import { examples } from '../output.js';
import { type Outcome, refusal } from '../publish/candidate.js';
import type { UploadOptions } from '../publish/upload.js';
import { type Session, whoAmI, withJobSession, withSession } from '../session.js';

interface PublishOptions extends UploadOptions {
  recursive?: boolean;
  owner?: string;
  name?: string;
  changedSince?: string;
}

export function addPublishCommands(program: Command): void {
  const command = program
    .command('publish')
    .description('publish directories or tarballs, creating what is missing')
    .argument('<paths...>', 'a directory, with or without .shed.yml, or a tar file', each(localPath))
    .option('-r, --recursive', 'publish every directory below that has a .shed.yml or a .dockstore.yml')
    .option('--owner <owner>', 'a user or group (default: from .shed.yml, or you)', ownerName)
    .option('--name <name>', "the installable's name (default: from .shed.yml, or the path)", installableName)
    .option('--changed-since <ref>', 'only the packages whose files differ from this git commit, and their suites');
  addRevisionOptions(command, 'the highest tool version')
    .addHelpText(
      'after',
      examples(
        "shed publish tools/my_tool -m 'Fix the help'",
        'shed publish --recursive --dry-run --changed-since origin/main --fail-on tool-not-bumped tools',
        'shed publish my_tool.tar.gz --owner my-lab --version 1.2 --sign',
      ),
    )
    .action(withJobSession(publish));
  program
    .command('sign')
    .description('check a stored archive, and sign it with your gpg')
    .argument('<revision>', 'OWNER/NAME@VERSION', exactRevision)
    .option('--key <key>', "the key to sign with (default: gpg's)")
    .addHelpText('after', examples('shed sign my-lab/my_tool@1.2'))
    .action(withSession(sign));
}

/** Adds the options that every command which makes a revision has. */
export function addRevisionOptions(command: Command, defaultVersion: string): Command {
  return command
    .option('--version <version>', `the version (default: ${defaultVersion})`, versionName)
    .option('-m, --message <text>', 'the commit message', commitMessage)
    .option('--private', 'only for those with access, until `shed release`')
    .option('--sign', 'sign it with your gpg')
    .addOption(new Option('--key <key>', "sign with this key, in place of gpg's default").implies({ sign: true }))
    .option('--dry-run', 'report what would happen, and change nothing')
    .addOption(failOnOption());
}

export function failOnOption(): Option {
  const option = new Option('--fail-on <codes>', 'refuse a change that has one of these warnings, or `any`');
  return option.argParser((text: string, earlier?: string[]) => {
    const codes = commaList(text.toLowerCase());
    // An empty list must not pass, or an unset variable in a script would turn the check off.
    const problem = (codes.length > 0 ? codes : ['']).map(failOnProblem).find(Boolean);
    if (problem !== undefined) throw new InvalidArgumentError(`Each ${problem}.`);
    return [...new Set([...(earlier ?? []), ...codes])];
  });
}

/** Returns the caller's account. A dry run goes on without one, unless the shed shows nothing to strangers. */
export async function publisherOf({ client, output }: Session, mayBeNobody: boolean): Promise<MeView | undefined> {
  const me = await (mayBeNobody ? unless('login-required', whoAmI(client)) : whoAmI(client));
  if (!me) output.note('Without a credential, only what is public is judged: no rights, quotas or private revisions.');
  return me;
}

async function publish(session: Session, paths: string[], options: PublishOptions): Promise<void> {
  const { client, output } = session;
  const { owner, name, changedSince, dryRun = false } = options;
  const [{ sourcesAt }, { publishAll }, { Checks }, { changesSince }, { showOutcome, showTotals }] = [
    await import('../publish/sources.js'),
    await import('../publish/publish.js'),
    await import('../publish/checks.js'),
    await import('../publish/git-changes.js'),
    await import('../publish/report.js'),
  ];
  let outcomes: Outcome[];
  try {
    const sources = sourcesAt(paths, options);
    const changes = changedSince === undefined ? undefined : await changesSince(changedSince, paths);
    const shed = await client.get<AboutView>('/about');
    const me = await publisherOf(session, dryRun && !shed.requireLogin);
    const run = { ...session, options, shed, me, checks: new Checks(session, options) };
    outcomes = await publishAll(run, sources, { owner, name, changes }, (outcome) =>
      showOutcome(output, outcome, dryRun),
    );
    if (changes && outcomes.length === 0) output.say(`No package has changed since ${changedSince ?? ''}.`);
  } catch (error) {
    if (hasCode(error, 'usage')) throw error;
    const failure = failureOf(error);
    report(output, failure);
    outcomes = paths.map((directory) => refusal({ directory, owner: owner ?? null, name: name ?? null }, failure));
  }
  await showTotals(output, outcomes, dryRun);
  if (outcomes.some((outcome) => outcome.code !== undefined)) process.exitCode = 1;
}

async function sign({ client, output }: Session, name: RevisionName, { key }: { key?: string }): Promise<void> {
  const { signStored } = await import('../publish/signing.js');
  const before = await client.get<RevisionView>(revisionRoute(name));
  const revision = await signStored(client, before, { key });
  output.result(
    revision,
    isDeepStrictEqual(before.signatures, revision.signatures)
      ? `${formatName(revision)} has this key's signature already, and the shed keeps that one.`
      : `Signed ${formatName(revision)}, whose sha256 is ${revision.sha256}.`,
  );
}
