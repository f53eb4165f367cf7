import type { EntityManager } from 'typeorm';
import { type GroupRole, Membership } from './group.entities.js';

export async function groupsOf(db: EntityManager, userName: string): Promise<Map<string, GroupRole>> {
  const memberships = await db.findBy(Membership, { userName });
  return new Map(memberships.map(({ groupName, role }) => [groupName, role]));
}
