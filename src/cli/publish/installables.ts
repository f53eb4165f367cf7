/** Creates what a publish needs, and keeps its metadata in step with .shed.yml. */
import type { InstallableName } from '../../formats/names.js';
import type { Metadata } from '../../formats/shed-yml/metadata.js';
import type { InstallableDetail, NewInstallable } from '../../registry/installables/installables.schemas.js';
import { type Client, installableRoute } from '../client.js';
import { hasCode, unless } from '../failures.js';
import type { Session } from '../session.js';

export function lookUpInstallable(client: Client, name: InstallableName): Promise<InstallableDetail | undefined> {
  return unless('not-found', client.get<InstallableDetail>(installableRoute(name)));
}

/** An owner that does not exist becomes a group. That comes second, so that bad metadata leaves no group behind. */
export async function createInstallable({ client, output }: Session, fields: NewInstallable): Promise<void> {
  const create = (): Promise<unknown> => unless('name-taken', client.send('POST', '/installables', fields));
  try {
    await create();
  } catch (error) {
    if (!hasCode(error, 'not-found')) throw error;
    const group = await unless('name-taken', client.send('POST', '/groups', { name: fields.owner }));
    if (group) output.note(`Created the group ${fields.owner}, with you as its admin.`);
    await create();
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
