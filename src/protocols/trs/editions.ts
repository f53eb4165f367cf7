/** A TRS tool is here a listing: an installable, or one tool or workflow in it. A TRS version is here an edition. */
import { Any, type EntityManager } from 'typeorm';
import { placeOfWorkflow } from '../../formats/dockstore/workflow-ids.js';
import { condaPackageOf } from '../../formats/environment/conda.js';
import { ShedError } from '../../formats/errors/shed-error.js';
import type { GalaxyDeclarations, ToolDetails, ToolSummary } from '../../formats/galaxy/contents.js';
import { formatName, type InstallableName, isForGalaxy, LATEST } from '../../formats/names.js';
import { tagOf } from '../../formats/version-tags.js';
import { compareVersions } from '../../formats/versions.js';
import { idsOf, type Pace, totalWeight, type Weighed } from '../../platform/http/pace.js';
import { ON_OFFER, SERVED } from '../../registry/access/visibility.js';
import { findInstallable } from '../../registry/installables/find-installable.js';
import type { Installable } from '../../registry/installables/installable.entities.js';
import { findRevision, labelOf, refuseQuarantined } from '../../registry/revisions/find-revision.js';
import { compareRevisions } from '../../registry/revisions/latest.js';
import { revisionWeight } from '../../registry/revisions/pin-graph.js';
import { Revision } from '../../registry/revisions/revision.entities.js';
import { TRS_WORKFLOW_MARK, versionOfTag } from '../addresses.js';

/** The pattern must read the same in JavaScript and in PostgreSQL. */
export const CONTAINERFILE = /(^|\/)(dockerfile|containerfile)$/i;
const WORKFLOW_PART = new RegExp(`^${TRS_WORKFLOW_MARK}[~/](.+)$`);

/** An id names at most one part of its installable. */
interface Part {
  toolId?: string;
  workflowId?: string;
}

export interface Listing extends Part {
  installable: Installable;
}

export type Workflow = GalaxyDeclarations['workflows'][number];

interface Facts {
  tools: (ToolSummary & Pick<ToolDetails, 'creators'>)[];
  signed: boolean;
  hasMembers: boolean;
  hasContainerfile: boolean;
}

export interface Edition extends Facts, Part {
  revision: Revision;
  /** The version is the revision's, or the tool's if `toolId` is set. */
  version: string;
  /** The workflow is set together with `workflowId`. */
  workflow?: Workflow;
}

export function parseTrsId(id: string): (InstallableName & Part) | undefined {
  const [, owner, name, toolId] = /^([^~/]+)[~/]([^~/]+)(?:[~/](.+))?$/.exec(id) ?? [];
  if (!owner || !name) return undefined;
  const workflowId = WORKFLOW_PART.exec(toolId ?? '')?.[1];
  return workflowId === undefined ? { owner, name, toolId } : { owner, name, workflowId };
}

export async function findListing(db: EntityManager, id: string): Promise<Listing> {
  const name = parseTrsId(id);
  if (!name) throw new ShedError('not-found', `There is no tool "${id}". An id has the form owner~name.`);
  const installable = await findInstallable(db, name);
  if (!isForGalaxy(installable.type)) throw new ShedError('not-found', `${formatName(installable)} is not for Galaxy.`);
  if (installable.tipId === null)
    throw new ShedError('not-found', `${formatName(installable)} has no public revision.`);
  return { installable, toolId: name.toolId, workflowId: name.workflowId };
}

/** Returns each listing's editions that are on offer, the lowest first. */
export async function listEditions(db: EntityManager, pace: Pace, listings: readonly Listing[]): Promise<Edition[][]> {
  const all = await loadEditions(db, pace, listings);
  return listings.map((listing) => narrow(listing, all.get(listing.installable.id)?.filter(isOffered) ?? []));
}

/** Finds an edition even if it is yanked, because it may be pinned. */
export async function findEdition(
  db: EntityManager,
  pace: Pace,
  listing: Listing,
  versionId: string,
): Promise<Edition> {
  const { installable, toolId, workflowId } = listing;
  // A part's latest version need not be in the latest revision.
  const namesRevision = toolId === undefined && (workflowId === undefined || versionId !== LATEST);
  const only = namesRevision ? await findByTagOrName(db, pace, installable, versionId) : undefined;
  const all = (await loadEditions(db, pace, [listing], only)).get(installable.id) ?? [];
  const isWanted = ({ version }: Edition): boolean => versionId === version || versionId === tagOf(version);
  const offered = narrow(listing, all.filter(isOffered));
  const ofPart =
    versionId === LATEST ? offered.at(-1) : (offered.find(isWanted) ?? narrow(listing, all).find(isWanted));
  const edition = only ? narrow(listing, all)[0] : ofPart;
  if (edition) return edition;
  const lacking = toolId === undefined ? `workflow "${workflowId}"` : `tool "${toolId}" of version "${versionId}"`;
  throw new ShedError('not-found', `${only ? labelOf(only) : formatName(installable)} has no ${lacking}.`);
}

/** Reports whether there is anything for a generated Containerfile to install. */
export function hasEnvironment({ tools, hasMembers }: Edition): boolean {
  return hasMembers || tools.some(({ requirements }) => requirements.some((each) => condaPackageOf(each)));
}

async function findByTagOrName(
  db: EntityManager,
  pace: Pace,
  installable: Installable,
  text: string,
): Promise<Revision> {
  const version = (await versionOfTag(db, pace, installable, text)) ?? text;
  return refuseQuarantined(await findRevision(db, null, installable, version));
}

function isOffered({ revision }: Edition): boolean {
  return ON_OFFER.has(revision);
}

/** A workflow gets the editions that have it. A tool gets one for each version, from the highest revision that has it. */
function narrow({ toolId, workflowId }: Listing, editions: Edition[]): Edition[] {
  if (workflowId !== undefined) {
    return editions.flatMap((edition) => {
      const { workflows } = edition.revision.declarations;
      const workflow = workflows[placeOfWorkflow(workflows, workflowId) ?? -1];
      return workflow ? { ...edition, workflowId, workflow, tools: [], hasMembers: false } : [];
    });
  }
  if (toolId === undefined) return editions;
  const byVersion = new Map<string, Edition>();
  for (const edition of editions) {
    for (const tool of edition.tools.filter(({ id }) => id === toolId)) {
      byVersion.set(tool.version, { ...edition, toolId, version: tool.version, tools: [tool] });
    }
  }
  return [...byVersion.values()].sort((left, right) => compareVersions(left.version, right.version));
}

/** Returns an edition for each served revision, or just for `only`, by installable id. */
async function loadEditions(
  db: EntityManager,
  pace: Pace,
  listings: readonly Listing[],
  only?: Revision,
): Promise<Map<number, Edition[]>> {
  const installables = new Map(listings.map(({ installable }) => [installable.id, installable]));
  const weigh = (limit: number): Promise<Weighed[]> =>
    db.query(
      `SELECT id, ${revisionWeight(['creators'])} AS weight FROM revisions r
       WHERE ${only ? 'id' : 'installable_id'} = ANY($1) AND ${SERVED.sql('r')} LIMIT $2`,
      [only ? [only.id] : [...installables.keys()], limit],
    );
  const advice = 'Ask for one version of `owner~name`.';
  const wanted = await pace.rows(weigh, advice);
  await pace.hold(totalWeight(wanted), advice);
  const loaded = await pace.load(wanted, async (batch) =>
    withFacts(db, only ? [only] : await db.findBy(Revision, { id: Any(idsOf(batch)) })),
  );
  const editions = new Map([...installables.keys()].map((id): [number, Edition[]] => [id, []]));
  for (const edition of loaded.sort((left, right) => compareRevisions(left.revision, right.revision))) {
    const { revision } = edition;
    revision.installable = installables.get(revision.installableId) as Installable;
    editions.get(revision.installableId)?.push(edition);
  }
  return editions;
}

async function withFacts(db: EntityManager, revisions: readonly Revision[]): Promise<Edition[]> {
  const facts = await db.query<Facts[]>(
    `SELECT to_json(ARRAY(SELECT summary || jsonb_build_object('creators', details->'creators')
                          FROM revision_tools WHERE revision_id = id ORDER BY path)) AS tools,
       EXISTS (SELECT FROM signatures WHERE revision_id = wanted.id) AS signed,
       EXISTS (SELECT FROM pins WHERE revision_id = id AND kind = 'member') AS "hasMembers",
       EXISTS (SELECT FROM revision_files WHERE revision_id = id AND path ~* $2) AS "hasContainerfile"
     FROM unnest($1::int[]) WITH ORDINALITY AS wanted (id, place) ORDER BY place`,
    [revisions.map(({ id }) => id), CONTAINERFILE.source],
  );
  return revisions.map((revision, place) => ({ ...(facts[place] as Facts), revision, version: revision.version }));
}
