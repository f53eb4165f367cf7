import { Argument, type Command, Option } from 'commander';
import { ShedError } from '../../formats/errors/shed-error.js';
import { formatName } from '../../formats/names.js';
import type { NewTrust, TrustSettings, TrustView } from '../../ingest/trusted-publishers/trusted-publishers.schemas.js';
import { commaList, installable, installableName, ownerName, positiveNumber } from '../arguments.js';
import { route } from '../client.js';
import { day, examples, facts, listing } from '../output.js';
import { type Session, whoAmI, withSession } from '../session.js';

interface AddOptions extends Pick<NewTrust, 'workflow' | 'environment' | 'repositoryId' | 'namespaceId'> {
  github?: string;
  gitlab?: string;
  branch?: string;
  tag?: string;
  installable?: string[];
}

export function addTrustCommands(program: Command): void {
  const trust = program.command('trust').description('let a CI workflow publish without a secret');
  trust
    .command('add')
    .description('trust a workflow of GitHub Actions or GitLab CI')
    .argument('<owner>', 'you, or a group that you are an admin of', ownerName)
    .addOption(new Option('--github <repository>', 'ORG/REPO, or its URL').conflicts('gitlab'))
    .option('--gitlab <project>', 'GROUP/PROJECT, or its URL')
    .option('--workflow <file>', "the workflow's file, such as publish.yml (default for GitLab: .gitlab-ci.yml)")
    .option('--environment <name>', 'only jobs in this environment')
    .addOption(new Option('--branch <name>', 'only jobs on this branch; may end in *').conflicts('tag'))
    .option('--tag <name>', 'only jobs on this tag; may end in *')
    .option('--installable <name>', 'only for this NAME or OWNER/NAME; may be repeated (default: all)', installables)
    .option('--repository-id <id>', "the provider's id of a private repository, which the shed cannot look up")
    .option('--namespace-id <id>', 'the id of the organization, group or user that has that repository')
    .addHelpText(
      'after',
      examples(
        'shed trust add my-lab --github my-lab/tools --workflow publish.yml --branch main',
        "shed trust add my-lab --gitlab my-lab/tools --tag 'v*' --installable my_tool",
      ),
    )
    .action(withSession(add));
  trust
    .command('list')
    .description('list the workflows that an owner trusts')
    .argument('[owner]', 'a user or a group (default: you)', ownerName)
    .action(withSession(list));
  trust
    .command('remove')
    .description('end a trust, and its tokens')
    .argument('<owner>', 'a user or a group', ownerName)
    .argument('<id>', 'from `shed trust list`', positiveNumber)
    .action(withSession(remove));
  trust
    .command('only')
    .description('let nothing but trusted workflows publish what an owner controls')
    .argument('<owner>', 'a user or a group', ownerName)
    .addArgument(new Argument('[state]', 'off allows the other ways again').choices(['on', 'off']).default('on'))
    .action(withSession(only));
}

function installables(text: string, earlier: string[] = []): string[] {
  const names = commaList(text);
  // An empty text is refused, since an unset variable in a script must not come to mean all installables.
  const checked = (name: string): string =>
    name.includes('/') ? formatName(installable(name)) : installableName(name);
  return [...earlier, ...(names.length > 0 ? names : ['']).map(checked)];
}

async function add({ client, output }: Session, owner: string, options: AddOptions): Promise<void> {
  const { github, gitlab, branch, tag, workflow, environment, repositoryId, namespaceId } = options;
  const repository = github ?? gitlab;
  if (repository === undefined) throw new ShedError('usage', 'Name the repository with --github or --gitlab.');
  if (github !== undefined && workflow === undefined) throw new ShedError('usage', '--github needs --workflow.');
  const request: NewTrust = {
    provider: github === undefined ? 'gitlab' : 'github',
    repository,
    workflow,
    environment,
    ref: refOf('heads', branch) ?? refOf('tags', tag),
    installables: options.installable,
    repositoryId,
    namespaceId,
  };
  const trust = await client.send<TrustView>('POST', route`/owners/${owner}/trusts`, request);
  if (trust.ref === null && trust.environment === null) {
    output.note('Whoever can push any branch there can publish. --branch or --tag narrows that.');
  }
  output.result(
    trust,
    facts({
      Trust: trust.id,
      Repository: `${trust.site}/${trust.repository} (id ${trust.repositoryId}, in the namespace ${trust.namespaceId})`,
      Workflow: trust.workflow,
      Environment: trust.environment,
      Ref: trust.ref,
      Publishes: trust.installables?.join(', ') ?? `all that ${owner} may publish`,
    }),
  );
}

function refOf(kind: 'heads' | 'tags', name: string | undefined): string | undefined {
  return name === undefined || name.startsWith(`refs/${kind}/`) ? name : `refs/${kind}/${name}`;
}

async function list({ client, output }: Session, given: string | undefined): Promise<void> {
  const owner = given ?? (await whoAmI(client)).name;
  const trusts = await client.all<TrustView>(route`/owners/${owner}/trusts`);
  const { trustedOnly } = await client.get<TrustSettings>(route`/owners/${owner}/trust-settings`);
  const rows = trusts.map((trust) => [
    trust.id,
    `${trust.site}/${trust.repository}`,
    trust.workflow,
    trust.environment ?? 'any',
    trust.ref ?? 'any',
    trust.installables?.join(',') ?? 'all',
    trust.addedBy + (trust.suspended ? ' (suspended)' : ''),
    day(trust.lastUsedAt),
  ]);
  const headings = ['id', 'repository', 'workflow', 'environment', 'ref', 'installables', 'added by', 'used'];
  const lines = listing(headings, rows, `${owner} trusts no workflow.`);
  output.result(trusts, trustedOnly ? [...lines, '', describeOnly(owner, true)] : lines);
}

async function remove({ client, output }: Session, owner: string, id: number): Promise<void> {
  await client.send('DELETE', route`/owners/${owner}/trusts/${String(id)}`);
  output.result({ id }, `Removed trust ${id} of ${owner}.`);
}

async function only({ client, output }: Session, owner: string, state: 'on' | 'off'): Promise<void> {
  const change = { trustedOnly: state === 'on' };
  const settings = await client.send<TrustSettings>('PATCH', route`/owners/${owner}/trust-settings`, change);
  output.result(settings, describeOnly(owner, settings.trustedOnly));
  const trusts = settings.trustedOnly ? await client.all<TrustView>(route`/owners/${owner}/trusts`) : undefined;
  if (trusts?.every(({ suspended }) => suspended)) output.note('No trust is in force yet. `shed trust add` adds one.');
}

function describeOnly(owner: string, trustedOnly: boolean): string {
  return `${trustedOnly ? 'Only trusted workflows' : 'Maintainers and trusted workflows'} may publish what ${owner} controls.`;
}
