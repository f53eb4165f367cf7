/** Creates what a publish needs, and keeps its metadata in step with .shed.yml. */
import type { InstallableName } from '../../formats/names.js';
import type { Metadata } from '../../formats/shed-yml/metadata.js';
import type { InstallableDetail, NewInstallable } from '../../registry/installables/installables.schemas.js';
import type { Published } from '../../registry/publishing/publish.schemas.js';
import { type Client, installableRoute } from '../client.js';
import { hasCode, unless } from '../failures.js';
import type { Session } from '../session.js';

export function lookUpInstallable(client: Client, name: InstallableName): Promise<InstallableDetail | undefined> {
  return unless('not-found', client.get<InstallableDetail>(installableRoute(name)));
}

/**
 * Creates an installable with its first revision, so that a refusal leaves neither. `atOnce` is the request for both,
 * and `afterwards` the one for the revision alone. An owner that does not exist becomes a group.
 */
export async function publishFirst(
  session: Session,
  fields: NewInstallable,
  { atOnce, afterwards }: Record<'atOnce' | 'afterwards', () => Promise<Published>>,
): Promise<Published> {
  const published = await inOwner(session, fields, 'unknown-owner', () => unless('not-found', atOnce()));
  if (published) return published;
  // An older shed has no route that does both.
  await inOwner(session, fields, 'not-found', () =>
    unless('name-taken', session.client.send('POST', '/installables', fields)),
  );
  return afterwards();
}

/** The group is created only once `request` has missed it, so that what is refused sooner leaves no group behind. */
async function inOwner<Reply>(
  { client, output }: Session,
  { owner }: InstallableName,
  absent: 'unknown-owner' | 'not-found',
  request: () => Promise<Reply>,
): Promise<Reply> {
  try {
    return await request();
  } catch (error) {
    if (!hasCode(error, absent)) throw error;
    const group = await unless('name-taken', client.send('POST', '/groups', { name: owner }));
    if (group) output.note(`Created the group ${owner}, with you as its admin.`);
    return request();
  }
}

/** A field that .shed.yml leaves out stays as it is. */
export async function updateMetadata(client: Client, current: InstallableDetail, wanted: Metadata): Promise<void> {
  const changed = (Object.keys(wanted) as (keyof Metadata)[]).filter((field) => {
    const value = wanted[field];
    return value !== undefined && comparable(value) !== comparable(current[field] ?? '');
  });
  if (changed.length === 0) return;
  await client.send(
    'PATCH',
    installableRoute(current),
    Object.fromEntries(changed.map((field) => [field, wanted[field]])),
  );
}

/** Tags match whatever their order and letter case. */
function comparable(value: string | string[]): string {
  return typeof value === 'string' ? value : [...new Set(value.map((tag) => tag.toLowerCase()))].sort().join('\n');
}
