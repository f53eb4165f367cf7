/** Which revision answers a wish for an installable or a tool. */
import type { EntityManager } from 'typeorm';
import { formatName, LATEST } from '../../formats/names.js';
import type { Fault, Warning } from '../../platform/errors/shed-error.js';
import type { Caller } from '../../registry/auth/caller.js';
import { lookUpInstallables } from '../../registry/installables/find-installable.js';
import type { Installable } from '../../registry/installables/installable.entities.js';
import { describeAbsence, labelOf, lookUpRevisions } from '../../registry/revisions/find-revision.js';
import { compareRevisions } from '../../registry/revisions/latest.js';
import type { Revision } from '../../registry/revisions/revision.entities.js';
import type { WantedRequest } from './locks.schemas.js';

export type Choice = { id: number; warnings: Warning[] } | { problem: Fault };

/** A revision that has a tool. */
type Holder = Pick<
  Revision,
  'id' | 'version' | 'baseVersion' | 'rebuild' | 'publishedAt' | 'yankReason' | 'quarantineReason'
> & { installable: string; toolId: string; toolVersion: string };

const MAX_NAMED = 10;

/** In the order asked, with the same few queries for any number. */
export async function chooseRevisions(
  db: EntityManager,
  caller: Caller | null,
  wanted: readonly WantedRequest[],
): Promise<Choice[]> {
  const names = wanted.flatMap(({ owner, name }) => (owner && name ? { owner, name } : []));
  const installables = new Map((await lookUpInstallables(db, names, caller)).map((each) => [formatName(each), each]));
  const asked = wanted.flatMap((wish) => {
    const installable = installables.get(nameIn(wish) ?? '');
    const selector = wish.version ?? (wish.toolId ? undefined : LATEST);
    return installable && selector ? { wish, installable, selector } : [];
  });
  const found = await lookUpRevisions(db, caller, asked);
  const pins = new Map(asked.map(({ wish }, index) => [wish, found[index]]));
  const holders = await holdersOf(db, wanted, found);

  return wanted.map((wish) => {
    const [name, pinned] = [nameIn(wish), pins.get(wish)];
    const installable = installables.get(name ?? '');
    if (name && !installable) return missing(`There is no installable ${name}.`);
    if (wish.toolId) return chooseForTool(wish, pinned, holders.get(wish.toolId) ?? []);
    if (pinned) return { id: pinned.id, warnings: [] };
    return missing(describeAbsence(installable as Installable, wish.version ?? LATEST));
  });
}

/** A pin wins while it has the tool. Otherwise the highest revision that has it does, best one that is not withdrawn. */
function chooseForTool(wish: WantedRequest, pinned: Revision | null | undefined, holders: readonly Holder[]): Choice {
  const name = nameIn(wish);
  const tool = [`"${wish.toolId ?? ''}"`, wish.toolVersion ?? []].flat().join(' ');
  const inPlace = holders.filter(({ installable }) => installable === (name ?? installable));
  const fitting = inPlace.filter(({ toolVersion }) => toolVersion === (wish.toolVersion ?? toolVersion));
  if (pinned && fitting.some(({ id }) => id === pinned.id)) return { id: pinned.id, warnings: [] };

  const offered = fitting.filter(({ publishedAt }) => publishedAt).sort(byPreference);
  const rivals = [...new Set(offered.map(({ installable }) => installable))].sort();
  if (rivals.length > 1) {
    return { problem: { code: 'ambiguous-tool', message: `The tool ${tool} is in ${listOf(rivals)}.` } };
  }
  const best = offered.at(-1);
  if (!best) {
    const others = inPlace.filter(({ publishedAt }) => publishedAt).sort(compareRevisions);
    const versions = [...new Set(others.map(({ toolVersion }) => toolVersion).reverse())];
    const hint = versions.length > 0 ? ` There is ${listOf(versions)}.` : '';
    return missing(`No revision${name ? ` of ${name}` : ''} has the tool ${tool}.${hint}`);
  }

  if (wish.version === undefined) return { id: best.id, warnings: [] };
  const instead = `so ${best.version} is locked in its place.`;
  const warning: Warning = pinned
    ? {
        code: 'pin-lacks-tool',
        message: `The pin ${wish.version} is ${labelOf(pinned)}, which lacks the tool ${tool}, ${instead}`,
      }
    : { code: 'pin-not-found', message: `${name ?? ''} has no revision "${wish.version}", ${instead}` };
  return { id: best.id, warnings: [warning] };
}

/** By tool id. The only private ones are those that the caller has pinned, and may see. */
async function holdersOf(
  db: EntityManager,
  wanted: readonly WantedRequest[],
  pinned: readonly (Revision | null)[],
): Promise<Map<string, Holder[]>> {
  const holders = new Map(wanted.flatMap(({ toolId }) => (toolId ? [[toolId, [] as Holder[]] as const] : [])));
  const rows = await db.query<Holder[]>(
    `SELECT r.id, r.version, base_version AS "baseVersion", rebuild, published_at AS "publishedAt",
       yank_reason AS "yankReason", quarantine_reason AS "quarantineReason", i.owner || '/' || i.name AS installable,
       tool_id AS "toolId", tool.version AS "toolVersion"
     FROM revision_tools tool JOIN revisions r ON r.id = revision_id JOIN installables i ON i.id = r.installable_id
     WHERE tool_id = ANY($1) AND (published_at IS NOT NULL OR r.id = ANY($2))`,
    [[...holders.keys()], pinned.flatMap((revision) => (revision?.publishedAt === null ? revision.id : []))],
  );
  for (const row of rows) holders.get(row.toolId)?.push(row);
  return holders;
}

function byPreference(left: Holder, right: Holder): number {
  const standing = ({ quarantineReason, yankReason }: Holder): number =>
    quarantineReason === null ? 1 + Number(yankReason === null) : 0;
  return standing(left) - standing(right) || compareRevisions(left, right);
}

function nameIn({ owner, name }: WantedRequest): string | undefined {
  return owner && name ? formatName({ owner, name }) : undefined;
}

function listOf(items: readonly string[]): string {
  const rest = items.length - MAX_NAMED;
  return items.slice(0, MAX_NAMED).join(', ') + (rest > 0 ? ` and ${rest} more` : '');
}

function missing(message: string): Choice {
  return { problem: { code: 'not-found', message } };
}
