/** A workflow's tools are looked up as `shed lock` would for a stranger, so nothing private shows through. */
import type { EntityManager } from 'typeorm';
import type { Warning } from '../../formats/errors/shed-error.js';
import { withoutUndefined } from '../../formats/fields.js';
import type { WorkflowNeed } from '../../formats/galaxy/workflow-needs.js';
import { formatName } from '../../formats/names.js';
import { sameShed } from '../../formats/shed-url.js';
import { idsOf, type Pace } from '../../platform/http/pace.js';
import { lookUpInstallables } from '../../registry/installables/find-installable.js';
import { ownUrlsFor } from '../../registry/publishing/resolve-pins.js';
import { loadStandings } from '../../registry/revisions/standing/standings.js';
import { chooseRevisions } from '../locks/choose.js';
import type { WorkflowTool } from './workflow-tool.entity.js';
import type { WorkflowToolView } from './workflows.schemas.js';

type Need = Omit<WorkflowTool, 'revisionId' | 'position'>;

const MAX_WARNINGS = 50;
const UNSTATED = {
  shed: null,
  owner: null,
  name: null,
  changeset: null,
  toolId: null,
  toolVersion: null,
  url: null,
  problem: null,
};

export async function lookUpTools(
  db: EntityManager,
  pace: Pace,
  publicUrl: string,
  rows: readonly Need[],
): Promise<WorkflowToolView[]> {
  const urls = await ownUrlsFor(db, publicUrl);
  const isOwn = ({ shed }: Need): boolean => shed === null || urls.some((url) => sameShed(url, shed));
  const tools = rows.flatMap((row) => (row.owner && row.name ? { row, owner: row.owner, name: row.name } : []));
  const foreign = tools.filter(({ row }) => !isOwn(row));
  // An installable that only shares its name with another shed's is not that one.
  const namesakes = await pace.load(foreign, (batch) => lookUpInstallables(db, batch, null));
  const origins = new Map(namesakes.map((each) => [formatName(each), each.importedFrom]));
  const asked = tools.filter(
    (tool) => isOwn(tool.row) || sameShed(origins.get(formatName(tool)) ?? '', tool.row.shed ?? ''),
  );
  const wanted = asked.map(({ owner, name, row }) => ({
    ...{ owner, name, version: row.changeset ?? undefined },
    ...{ toolId: row.toolId ?? undefined, toolVersion: row.toolVersion ?? undefined },
  }));
  const choices = await chooseRevisions(db, pace, null, wanted);
  const standings = await loadStandings(db, pace, null, idsOf(choices.filter((choice) => 'id' in choice)));
  const chosen = new Map(asked.map(({ row }, index) => [row, choices[index]]));

  return rows.map((row) => {
    const { workflow, shed, owner, name, changeset, toolId, toolVersion, url } = row;
    const choice = chosen.get(row);
    const found = choice && 'id' in choice ? standings.factsOf(choice.id) : undefined;
    const revision = found ? { owner: found.owner, name: found.name, version: found.version } : null;
    const standing = found ? standings.of(found.id) : null;
    const status = statusOf(row, isOwn(row), revision !== null);
    const problem = status === 'missing' && choice && 'problem' in choice ? choice.problem.message : row.problem;
    return { workflow, status, shed, owner, name, changeset, toolId, toolVersion, url, revision, standing, problem };
  });
}

/** These warnings are not stored with a revision, because they end when the tool is published. */
export async function warnOfMissingTools(
  db: EntityManager,
  pace: Pace,
  publicUrl: string,
  needs: readonly WorkflowNeed[],
): Promise<Warning[]> {
  if (needs.length === 0) return [];
  const rows = needs.map((need) => ({ ...UNSTATED, ...withoutUndefined(need), workflow: need.workflow }));
  const missing = (await lookUpTools(db, pace, publicUrl, rows)).filter(({ status }) => status === 'missing');
  return missing.slice(0, MAX_WARNINGS).map(({ workflow, toolId, problem }) => ({
    code: 'missing-workflow-tool',
    path: workflow,
    message: `The workflow uses "${toolId ?? ''}", which is not public on this shed. ${problem ?? ''}`,
  }));
}

function statusOf({ problem, url, name }: Need, isOwn: boolean, isFound: boolean): WorkflowToolView['status'] {
  if (problem !== null) return 'unreadable';
  if (url !== null) return 'subworkflow';
  if (name === null) return 'built-in';
  if (!isOwn) return 'other-shed';
  return isFound ? 'here' : 'missing';
}
