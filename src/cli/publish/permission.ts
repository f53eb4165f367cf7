/** A dry run cannot ask the shed about what does not exist yet, so it applies the shed's own policy here. */
import { formatName, type InstallableName } from '../../formats/names.js';
import { type Caller, SCOPES } from '../../registry/access/caller.js';
import { authorize } from '../../registry/access/policy.js';
import type { MeView } from '../../registry/auth/auth.schemas.js';
import type { InstallableDetail } from '../../registry/installables/installables.schemas.js';
import { route } from '../client.js';
import { unless } from '../failures.js';
import type { Session } from '../session.js';

export async function requireAllowed(
  { client, output, me }: Session & { me: MeView },
  { owner, name }: InstallableName,
  existing: InstallableDetail | undefined,
): Promise<void> {
  const caller = callerOf(me);
  if (!existing && !(await unless('not-found', client.get(route`/owners/${owner}`)))) {
    authorize(caller, 'self.manage', {});
    output.note(`${formatName({ owner, name })} would be in a new group, ${owner}.`);
    return;
  }
  const grants = existing?.role ? [{ grantee: me.token?.group ?? me.name, role: existing.role }] : [];
  authorize(caller, 'installable.publish', { installable: { owner, name, controller: owner, ...existing, grants } });
}

function callerOf({ name, moderator, siteAdmin, groups, token }: MeView): Caller {
  return {
    kind: 'user',
    tokenId: token?.id ?? null,
    name,
    siteAdmin,
    moderator,
    via: token ? 'token' : 'session',
    sessionEpoch: 0,
    groups: new Map(groups.map((group) => [group.name, group.role])),
    scopes: token?.scopes ?? SCOPES,
    installables: token?.installables ?? null,
    group: token?.group ?? null,
  };
}
