import { readFileSync } from 'node:fs';
import { setTimeout } from 'node:timers/promises';
import { type Command, Option } from 'commander';
import { ShedError } from '../../formats/errors/shed-error.js';
import { formatName } from '../../formats/names.js';
import type { RunDetail, RunView, SourceView, SourceWithSecret } from '../../ingest/sources/sources.schemas.js';
import {
  installableName,
  localPath,
  orCleared,
  ownerName,
  ownerOrInstallable,
  positiveNumber,
  someChange,
} from '../arguments.js';
import { failureOf, report } from '../failures.js';
import { count, examples, facts, listing, minute } from '../output.js';
import { type Session, withSession } from '../session.js';
import { describeRun, statusOf, summaryOf } from '../visit-report.js';

interface Options extends Partial<
  Record<'owner' | 'name' | 'kind' | 'type' | 'subdirectory' | 'version' | 'categoriesUrl' | 'overrides' | 'to', string>
> {
  deriveVersion?: boolean;
  skipUnchanged?: boolean;
  every?: number | false;
  pause?: boolean;
  dryRun?: boolean;
  wait: boolean;
}

const POLL_MS = 300;

export function addSourceCommands(program: Command): void {
  const sources = program
    .command('source')
    .description('publish from git tags, an apps.yaml or a toolinfo.json, without uploading')
    .addHelpText(
      'after',
      examples(
        "shed source add 'git+https://example.org/lab/tools.git@main:' --subdirectory tools --skip-unchanged",
        'shed source add https://github.com/my-lab/tools --pause',
        'shed source start 1',
        'shed source add https://example.org/toolinfo.json --owner my-lab',
      ),
    );
  const onSource = (name: string, description: string): Command =>
    sources.command(name).description(description).argument('<source>', 'its number', positiveNumber);

  withSettings(sources.command('add').description('register a source, and visit it'))
    .argument('<url>', "a release line, a repository's web address, or the URL of an apps.yaml or a toolinfo.json")
    .option('--owner <owner>', 'who gets what it brings in; by default you', ownerName)
    .option('--name <name>', 'git: in place of the name in .shed.yml', installableName)
    .action(withSession(add));
  withSettings(onSource('edit', 'change a source, and visit it; an empty value clears a field'))
    .option('--to <url>', 'its new URL or release line')
    .option('--no-derive-version', 'take versions from the line again')
    .option('--no-skip-unchanged', 'publish every package for each new tag')
    .action(withSession(edit));
  sources
    .command('list')
    .description('list sources')
    .argument('[name]', 'OWNER or OWNER/NAME; by default all that are yours', ownerOrInstallable)
    .action(withSession(list));
  onSource('show', 'show a source and its last visits').action(withSession(show));
  onSource('visit', 'visit it now, and show the log')
    .option('--dry-run', 'only report what it would publish')
    .option('--no-wait', 'only ask for the visit')
    .action(withSession(visit));
  onSource('start', 'publish what its last dry run showed, and end its pause')
    .option('--no-wait', 'only ask for the visit')
    .action(withSession(start));
  onSource('log', 'show the log of a visit')
    .argument('[visit]', 'by default the last', positiveNumber)
    .action(withSession(log));
  onSource('secret', 'replace the secret that pushes are signed with').action(withSession(renewSecret));
  onSource('remove', 'stop visiting it; what it has published stays').action(withSession(remove));
}

function withSettings(command: Command): Command {
  return command
    .addOption(new Option('--kind <kind>', 'where the URL does not tell').choices(['git', 'aiidalab', 'toolinfo']))
    .option('--pause', 'only report what it would publish, until `shed source start`')
    .option('--subdirectory <path>', 'git: the folder to publish')
    .option('--type <type>', 'git: in place of the type that the files give')
    .option('--version <version>', "git: in place of the tag's name")
    .option('--derive-version', 'git: follow a branch, and take versions from the files')
    .option('--skip-unchanged', 'git: publish only the packages that a tag has changed')
    .option('--overrides <file>', 'git: YAML or JSON with `metadata` and `environment`')
    .option('--categories-url <url>', 'aiidalab: by default the categories.yaml beside apps.yaml')
    .option('--every <minutes>', 'the time between visits (at first 60)', positiveNumber)
    .option('--no-every', 'visit only on request and on a push')
    .option('--no-wait', 'do not wait for the visit');
}

async function settingsOf({
  kind,
  pause,
  type,
  subdirectory,
  version,
  categoriesUrl,
  deriveVersion,
  skipUnchanged,
  every,
  overrides,
}: Options): Promise<object> {
  const texts = Object.entries({ type, subdirectory, version, categoriesUrl }).map(([name, text]) => [
    name,
    orCleared(text),
  ]);
  const cleared = overrides === undefined ? {} : { metadata: null, environment: null };
  const read = overrides ? await readOverrides(localPath(overrides)) : {};
  return {
    ...(Object.fromEntries(texts) as object),
    kind,
    paused: pause,
    deriveVersion,
    skipUnchanged,
    everyMinutes: every === false ? null : every,
    ...cleared,
    ...read,
  };
}

async function readOverrides(path: string): Promise<object> {
  const { ShapedFile, sourceOf } = await import('../../formats/shaped-file.js');
  const { App } = await import('../../formats/aiidalab/app.js');
  const { ContentError } = await import('../../formats/xml/content-error.js');
  try {
    const file = ShapedFile.yaml(sourceOf(path, readFileSync(path)));
    file.require(App.partial().strict());
    // The file is sent as it is written, so that the shed names any key that it does not know.
    return file.value as object;
  } catch (error) {
    throw error instanceof ContentError
      ? ShedError.of([{ code: error.code, message: error.message, ...error.place }])
      : error;
  }
}

async function add(session: Session, url: string, options: Options): Promise<void> {
  const { owner, name } = options;
  const source = await session.client.send<SourceWithSecret>('POST', '/sources', {
    url,
    owner,
    name,
    ...(await settingsOf(options)),
  });
  session.output.say([
    `Registered the source ${source.id}.`,
    ...facts({ Kind: source.kind, URL: source.url }),
    ...pushFacts(source),
  ]);
  await follow(session, source.id, source.lastVisit, options, (lastVisit) => ({ ...source, lastVisit }));
}

async function edit(session: Session, id: number, options: Options): Promise<void> {
  const change = someChange({ url: options.to, ...(await settingsOf(options)) });
  const source = await session.client.send<SourceView>('PATCH', `/sources/${id}`, change);
  if (options.to ?? options.kind) session.output.say(facts({ Kind: source.kind, URL: source.url }));
  await follow(session, id, source.lastVisit, options, (lastVisit) => ({ ...source, lastVisit }));
}

async function visit(session: Session, id: number, options: Options): Promise<void> {
  // An older shed would ignore the request for a dry run, and publish.
  if (options.dryRun && !('paused' in (await session.client.get<object>(`/sources/${id}`)))) {
    throw new ShedError('usage', 'This shed is too old to make a dry run of a visit.');
  }
  const started = await session.client.send<RunView>('POST', `/sources/${id}/visits`, { dryRun: options.dryRun });
  await follow(session, id, started, options, (run) => run);
}

async function start(session: Session, id: number, options: Options): Promise<void> {
  const runs = await session.client.all<RunView>(`/sources/${id}/visits`);
  const preview = runs.find(({ dryRun }) => dryRun)?.preview;
  if (!preview) {
    throw new ShedError('usage', `No dry run has gone through. First run \`shed source visit ${id} --dry-run\`.`);
  }
  const started = await session.client.send<RunView>('POST', `/sources/${id}/visits`, { preview });
  await follow(session, id, started, options, (run) => run);
}

async function follow(
  { client, output }: Session,
  id: number,
  started: RunView | null,
  { wait }: Options,
  resultOf: (run: RunDetail) => object,
): Promise<void> {
  const load = (): Promise<RunDetail> => client.get(`/sources/${id}/visits/${started?.id ?? 0}`);
  let run = await load();
  for (; wait && !run.finishedAt; run = await load()) {
    output.progress(`The visit is ${run.status}: ${summaryOf(run)}`);
    await setTimeout(POLL_MS);
  }
  output.result(resultOf(run), describeRun(run));
  if (run.preview)
    output.say(
      `Nothing was published. To do this, and on later visits whatever is new, run \`shed source start ${id}\`.`,
    );
  const error = errorOf(run);
  if (!error) return;
  report(output, failureOf(error));
  process.exitCode = 1;
}

function errorOf({ id, dryRun, log, status, refused }: RunDetail): ShedError | undefined {
  const change = dryRun && log.find(({ code }) => code === 'preview-changed');
  if (change) return new ShedError('preview-changed', change.message);
  if (status !== 'failed' && status !== 'partial') return undefined;
  return new ShedError('visit-failed', `The visit ${id} has ${count(refused, 'refusal')}.`);
}

async function list({ client, output }: Session, scope: { owner: string; name?: string } | undefined): Promise<void> {
  const found = await client.all<SourceView>('/sources', scope);
  const rows = found.map((source) => [
    source.id,
    scopeOf(source),
    source.lastVisit && statusOf(source.lastVisit),
    source.lastVisit?.warnings || '',
    source.paused ? `${source.kind}, paused` : source.kind,
    source.url,
  ]);
  output.result(
    found,
    listing(['source', 'for', 'last visit', 'warnings', 'kind', 'url'], rows, 'There are no sources.'),
  );
}

async function show({ client, output }: Session, id: number): Promise<void> {
  const source = await client.get<SourceView>(`/sources/${id}`);
  const runs = await client.all<RunView>(`/sources/${id}/visits`, {}, 10);
  const rows = runs.map((run) => [run.id, minute(run.createdAt), run.trigger, statusOf(run), summaryOf(run)]);
  output.result({ ...source, runs }, [
    ...facts({
      URL: source.url,
      Kind: source.kind,
      For: scopeOf(source),
      Subdirectory: source.subdirectory,
      Version: source.deriveVersion ? 'from the files' : source.version,
      'Unchanged packages': source.skipUnchanged ? 'skipped' : undefined,
      Paused: source.paused ? `until \`shed source start ${id}\`` : undefined,
      'Acts as': source.user,
      'Next visit (UTC)': minute(source.nextVisitAt),
      'Push URL': source.pushUrl,
    }),
    '',
    ...listing(['visit', 'when (UTC)', 'trigger', 'status', 'outcome'], rows, 'It has not been visited.'),
  ]);
}

async function log({ client, output }: Session, id: number, runId: number | undefined): Promise<void> {
  const wanted = runId ?? (await client.get<SourceView>(`/sources/${id}`)).lastVisit?.id ?? 0;
  const run = await client.get<RunDetail>(`/sources/${id}/visits/${wanted}`);
  output.result(run, describeRun(run));
}

async function renewSecret({ client, output }: Session, id: number): Promise<void> {
  const source = await client.send<SourceWithSecret>('POST', `/sources/${id}/secret`);
  output.result(source, pushFacts(source));
}

async function remove({ client, output }: Session, id: number): Promise<void> {
  await client.send('DELETE', `/sources/${id}`);
  output.result({ id }, `Removed the source ${id}.`);
}

function scopeOf({ owner, name }: SourceView): string {
  return name ? formatName({ owner, name }) : owner;
}

function pushFacts({ pushUrl, secret }: SourceWithSecret): string[] {
  return facts({ 'Push URL': pushUrl, 'Its secret, shown only now': secret });
}
