/** A published workflow asks for tools as a workflow's file does. Its shed has recorded which. */
import type { WorkflowToolView } from '../../discovery/workflows/workflows.schemas.js';
import { withoutBlanks } from '../../formats/fields.js';
import { WorkflowNeed } from '../../formats/galaxy/workflow-needs.js';
import { ShedError } from '../../formats/errors/shed-error.js';
import { formatName, type RevisionName } from '../../formats/names.js';
import { type Client, revisionRoute } from '../client.js';
import type { WantedFile } from './wanted-files.js';

/** Returns what the revision's files state, without what the shed has now, so that it is the same every time. */
export async function fetchNeeds(client: Client, revision: RevisionName): Promise<WorkflowNeed[]> {
  return (await client.all<WorkflowToolView>(`${revisionRoute(revision)}/workflow-tools`)).map((item) => {
    const need = WorkflowNeed.safeParse(
      withoutBlanks({ ...item, problem: item.status === 'unreadable' ? item.problem : null }),
    );
    if (need.success) return need.data;
    throw new ShedError('unreachable', `${client.url} does not list the tools of ${formatName(revision)} as a shed.`);
  });
}

/** `label` names the revision that has these needs. */
export function fileOfNeeds(label: string, needs: readonly WorkflowNeed[]): WantedFile {
  const all = needs.map((need) => ({ ...need, origin: `${need.workflow} of ${label}` }));
  return {
    path: label,
    wanted: all.flatMap(({ shed, owner, name, changeset: version, toolId, toolVersion, origin }) =>
      name === undefined ? [] : { shed, owner, name, version, toolId, toolVersion, origin },
    ),
    builtIn: needs.flatMap(({ name, toolId }) => (name === undefined ? (toolId ?? []) : [])),
    links: all.flatMap(({ url, origin }) => (url === undefined ? [] : { url, origin })),
    problems: needs.flatMap(({ problem }) => problem ?? []),
  };
}
