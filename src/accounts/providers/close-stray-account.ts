import type { EntityManager } from 'typeorm';
import { ShedError } from '../../formats/errors/shed-error.js';
import type { Caller } from '../../registry/access/caller.js';
import { UserUpdated } from '../../registry/events.js';
import { lastAdminRefusal } from '../../registry/groups/groups.service.js';
import { Installable } from '../../registry/installables/installable.entities.js';
import { Membership, User } from '../../registry/owners/owner.entities.js';
import { lockMembers } from '../../registry/owners/owners.js';

/**
 * Disables an account whose last way in has moved to the caller's, because nobody could revoke its tokens any more. Its
 * address is set free for the account that stays. An account that something still depends on is refused.
 */
export async function closeStrayAccount(tx: EntityManager, caller: Caller, { name, siteAdmin }: User): Promise<void> {
  const refuse = (role: string, remedy: string): never => {
    const detail = `${name} ${role}, and would be left without a way to sign in.`;
    throw new ShedError('last-sign-in', detail, [], `Sign in as ${name} and ${remedy}. Then link again.`);
  };
  if (siteAdmin) refuse('is a site admin', `make ${caller.name} one in its place`);
  const controlled = await tx.findOneBy(Installable, { controller: name });
  if (controlled)
    refuse(`controls ${controlled.owner}/${controlled.name}`, `hand its installables over to ${caller.name}`);
  const led = await tx.find(Membership, { where: { userName: name, role: 'admin' }, order: { groupName: 'ASC' } });
  for (const { groupName: group } of led) {
    await lockMembers(tx, group);
    if (await lastAdminRefusal(tx, group, [name])) {
      refuse(`is the last admin of ${group}`, `make ${caller.name} an admin there`);
    }
  }
  await tx.update(User, { name }, { disabled: true, email: null });
  UserUpdated.emit(tx, caller, { owner: name }, { disabled: true });
}
