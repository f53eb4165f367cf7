/** These functions give the URLs of a revision, and its names in other protocols. */
import type { EntityManager } from 'typeorm';
import { type NamedWorkflow, withIds } from '../formats/dockstore/workflow-ids.js';
import type { InstallableName, RevisionName } from '../formats/names.js';
import { isTag, tagOf } from '../formats/version-tags.js';
import type { Pace } from '../platform/http/pace.js';
import { PUBLIC } from '../registry/access/visibility.js';
import type { Installable } from '../registry/installables/installable.entities.js';

export const TRS_PATH = 'ga4gh/trs/v2';

const OCI_NAME_PART = /^[a-z0-9]+((\.|__?|-+)[a-z0-9]+)*$/;

export function pageUrl(shedUrl: string, { owner, name, version }: InstallableName & { version?: string }): string {
  return [shedUrl, 'view', owner, name, ...(version === undefined ? [] : [encodeURIComponent(version)])].join('/');
}

/** Returns the API's URL for a part of a revision, such as `archive` or `files/<path>`. */
export function apiUrl(shedUrl: string, { owner, name, version }: RevisionName, part: string): string {
  const steps = ['installables', owner, name, 'revisions', version, ...part.split('/')];
  return `${shedUrl}/api/v1/${steps.map(encodeURIComponent).join('/')}`;
}

/** Joins the parts with `~`, as the Tool Shed does, because some clients refuse a slash. */
export function trsIdOf({ owner, name }: InstallableName, toolId?: string): string {
  return [owner, name, ...(toolId === undefined ? [] : [toolId])].join('~');
}

/** The mark keeps workflows apart from tools, whose ids may be any text. */
export const TRS_WORKFLOW_MARK = 'workflow';

export function workflowTrsIdOf(installable: InstallableName, workflowId: string): string {
  return trsIdOf(installable, `${TRS_WORKFLOW_MARK}~${workflowId}`);
}

/** Returns the workflows with their TRS ids. A lone workflow that nothing names goes by its installable's. */
export function withTrsIds<Workflow extends NamedWorkflow>(
  installable: InstallableName & Pick<Installable, 'type'>,
  workflows: readonly Workflow[],
): (Workflow & { id: string })[] {
  const isAlone = installable.type === 'workflow' && workflows.length === 1;
  return withIds(workflows).map((workflow) => ({
    ...workflow,
    id:
      isAlone && workflow.declaredName === undefined ? trsIdOf(installable) : workflowTrsIdOf(installable, workflow.id),
  }));
}

export function trsUrl(shedUrl: string, trsId: string, version?: string): string {
  const tool = `${shedUrl}/${TRS_PATH}/tools/${encodeURIComponent(trsId)}`;
  return version === undefined ? tool : `${tool}/versions/${tagOf(version)}`;
}

/** OCI refuses names such as `a_` and `a_-b`. Those go by id, in three parts so that no name collides with them. */
export function ociRepositoryOf({ id, owner, name }: Installable): string {
  return OCI_NAME_PART.test(owner) && OCI_NAME_PART.test(name) ? `${owner}/${name}` : `by/id/${id}`;
}

/** Returns the version of the public revision with this tag. Text that cannot be an escaped tag is returned as is. */
export async function versionOfTag(
  db: EntityManager,
  pace: Pace,
  installable: Installable,
  tag: string,
): Promise<string | undefined> {
  if (!isTag(tag) || !tag.includes('_')) return tag;
  const versions = await versionsOf(db, pace, installable, PUBLIC);
  return versions[(await pace.map(versions, tagOf)).indexOf(tag)];
}

/** Returns the versions of an installable's revisions in that state, in no order. */
export async function versionsOf(
  db: EntityManager,
  pace: Pace,
  { id }: Installable,
  state: Pick<typeof PUBLIC, 'sql'>,
): Promise<string[]> {
  const query = (limit: number): Promise<{ version: string }[]> =>
    db.query(`SELECT version FROM revisions r WHERE installable_id = $1 AND ${state.sql('r')} LIMIT $2`, [id, limit]);
  return (await pace.rows(query, "Use the shed's own API.")).map(({ version }) => version);
}
