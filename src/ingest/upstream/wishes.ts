/** A wish is what a request names. These functions tell whether the mirror can already answer it. */
import type { EntityManager } from 'typeorm';
import { formatName, type InstallableName } from '../../formats/names.js';
import { lookUpInstallables } from '../../registry/installables/find-installable.js';
import type { Installable } from '../../registry/installables/installable.entities.js';
import { lookUpRevisionIds } from '../../registry/revisions/find-revision.js';
import type { Ask } from './mirror.entities.js';

/**
 * | Kind         | Wants                                        | Selector                      |
 * | ------------ | -------------------------------------------- | ----------------------------- |
 * | `repository` | The repository                               | Empty                         |
 * | `latest`     | All revisions, because the highest is chosen | Empty                         |
 * | `revision`   | One revision                                 | A version or a changeset id   |
 * | `changeset`  | One changeset, with or without a revision    | A number, or the start of an id |
 * | `tool`       | A revision with that tool                    | `ID/VERSION`                  |
 */
export interface Wish extends InstallableName {
  kind: Exclude<Ask['kind'], 'refresh'> | 'latest';
  selector: string;
  /** It is set if the request wrote `owner/name` with capitals, which a Tool Shed may insist on. */
  spelled?: string;
}

export function isPin({ kind }: Pick<Wish | Ask, 'kind'>): boolean {
  return kind === 'revision' || kind === 'changeset' || kind === 'tool';
}

export async function installablesFor(
  db: EntityManager,
  names: readonly InstallableName[],
): Promise<(name: InstallableName) => Installable | undefined> {
  const found = new Map((await lookUpInstallables(db, names)).map((each) => [formatName(each), each]));
  return (name) => found.get(formatName(name));
}

/** Returns those of the wishes that pin something which is here. */
export async function pinsHere<Wanted extends Wish | Ask>(
  db: EntityManager,
  wishes: readonly Wanted[],
  installableOf: (name: InstallableName) => Installable | undefined,
): Promise<Set<Wanted>> {
  const pins = wishes.flatMap((wish) => {
    const installable = isPin(wish) && installableOf(wish);
    return installable ? { wish, installable, selector: wish.selector } : [];
  });
  const revisions = pins.filter(({ wish }) => wish.kind === 'revision');
  const ids = await lookUpRevisionIds(db, null, revisions);
  const here = new Set(revisions.flatMap(({ wish }, index) => (ids[index] === null ? [] : [wish])));

  const others = pins.filter(({ wish }) => wish.kind !== 'revision');
  if (others.length === 0) return here;
  const found = await db.query<{ isHere: boolean }[]>(
    `SELECT CASE kind
       WHEN 'tool' THEN EXISTS (SELECT FROM revisions r JOIN revision_tools tool ON revision_id = r.id
         WHERE r.installable_id = wish.installable AND tool_id || '/' || tool.version = selector)
       ELSE EXISTS (SELECT FROM changesets WHERE installable_id = wish.installable AND CASE
         WHEN selector ~ '^(0|[1-9][0-9]{0,8})$' THEN number::text = selector ELSE starts_with(node, selector) END)
     END AS "isHere"
     FROM unnest($1::int[], $2::text[], $3::text[]) WITH ORDINALITY AS wish (installable, kind, selector, place)
     ORDER BY place`,
    [
      others.map(({ installable }) => installable.id),
      others.map(({ wish }) => wish.kind),
      others.map(({ selector }) => selector),
    ],
  );
  for (const [index, { wish }] of others.entries()) if (found[index]?.isHere) here.add(wish);
  return here;
}

export function labelOf(wish: Wish): string {
  return formatName({ ...wish, version: wish.selector });
}
