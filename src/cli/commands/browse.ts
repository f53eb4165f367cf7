import type { Command } from 'commander';
import type { AnnotatedView } from '../../community/annotations/annotations.js';
import type { DependentView } from '../../discovery/related/related.schemas.js';
import type { WorkflowToolView, WorkflowUse } from '../../discovery/workflows/workflows.schemas.js';
import { formatName, type InstallableName } from '../../formats/names.js';
import type { InstallableDetail } from '../../registry/installables/installables.schemas.js';
import type { RevisionSummary, RevisionView } from '../../registry/revisions/revisions.schemas.js';
import { installable, type MaybeVersioned, maybeVersioned } from '../arguments.js';
import { installableRoute, revisionRoute } from '../client.js';
import { describeInstallable, describeRevision, describeWorkflowTools, describeWorkflowUses } from '../descriptions.js';
import { unless } from '../failures.js';
import { examples, listing } from '../output.js';
import { type Session, withSession } from '../session.js';
import { describeWorkflowAddresses, lookUpWorkflowAddresses } from '../workflow-addresses.js';
import { addSearchCommand } from './search.js';

export function addBrowseCommands(program: Command): void {
  addSearchCommand(program);
  program
    .command('info')
    .alias('show')
    .description('show an installable and its revisions, or one revision')
    .argument('<name>', 'OWNER/NAME, or OWNER/NAME@VERSION', maybeVersioned)
    .addHelpText('after', examples('shed info examples/gc_content', 'shed info examples/gc_content@latest'))
    .action(withSession(info));
  program
    .command('dependents')
    .description('list the suites and other installables that pin one')
    .argument('<name>', 'OWNER/NAME', installable)
    .action(withSession(dependents));
}

async function info({ client, output }: Session, { version, ...name }: MaybeVersioned): Promise<void> {
  // A shed of an earlier release has neither list.
  const list = async <Item>(route: string): Promise<Item[]> =>
    (await unless(['not-found', 'quarantined'], client.all<Item>(route))) ?? [];
  const toolsOf = (exact: string): Promise<WorkflowToolView[]> =>
    list(`${revisionRoute({ ...name, version: exact })}/workflow-tools`);
  if (version !== undefined) {
    const revision = await client.get<RevisionView>(revisionRoute({ ...name, version }));
    const workflowTools = revision.workflows.length > 0 ? await toolsOf(revision.version) : [];
    const workflowAddresses = await lookUpWorkflowAddresses(client, revision);
    const imports = describeWorkflowAddresses(workflowAddresses);
    output.result({ ...revision, workflowTools, workflowAddresses }, [
      ...describeRevision(revision),
      ...describeWorkflowTools(workflowTools),
      ...(imports.length > 0 ? ['', ...imports] : []),
    ]);
    return;
  }
  const detail = await client.get<InstallableDetail & AnnotatedView>(installableRoute(name));
  const revisions = await client.all<RevisionSummary>(`${installableRoute(name)}/revisions`);
  const workflowTools = detail.type === 'workflow' && detail.latest !== null ? await toolsOf(detail.latest) : [];
  const workflowUses = await list<WorkflowUse>(`${installableRoute(name)}/workflow-uses`);
  const latest =
    detail.latest === null
      ? undefined
      : await client.get<RevisionView>(revisionRoute({ ...name, version: detail.latest }));
  output.result({ ...detail, revisions, workflowTools, workflowUses }, [
    ...describeInstallable(detail, revisions, latest?.license),
    ...describeWorkflowTools(workflowTools),
    ...describeWorkflowUses(workflowUses),
  ]);
}

async function dependents({ client, output }: Session, name: InstallableName): Promise<void> {
  const found = await client.all<DependentView>(`${installableRoute(name)}/dependents`);
  const rows = found.map((item) => [
    formatName(item),
    item.pinnedVersion,
    item.kind,
    item.current ? '' : 'not its latest revision',
  ]);
  output.result(found, listing(['dependent', 'pins', 'as', ''], rows, `Nothing pins ${formatName(name)}.`));
}
