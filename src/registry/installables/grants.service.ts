import { Injectable } from '@nestjs/common';
import type { EntityManager } from 'typeorm';
import { atField, ShedError } from '../../formats/errors/shed-error.js';
import { formatName } from '../../formats/names.js';
import { Database } from '../../platform/database/database.js';
import { putRow } from '../../platform/database/rows.js';
import type { Caller } from '../access/caller.js';
import type { InstallableRole } from '../access/policy.js';
import { InstallableHandedOver, RoleGranted, RoleRevoked } from '../events.js';
import { findHeir, findOwner } from '../owners/owners.js';
import { lockInstallable } from './find-installable.js';
import { viewInstallable } from './installable-views.js';
import { Grant, Installable } from './installable.entities.js';
import type { GrantChange, GrantView, InstallableView } from './installables.schemas.js';

@Injectable()
export class GrantsService {
  constructor(private readonly db: Database) {}

  list({ id }: Installable): Promise<GrantView[]> {
    return this.db.manager.query(
      'SELECT name, kind, role FROM grants JOIN owners ON name = grantee WHERE installable_id = $1 ORDER BY name',
      [id],
    );
  }

  /** With `keepAdmin`, whoever is an admin already stays one. */
  grant(
    caller: Caller,
    installable: Installable,
    to: string,
    { role, expectedRole }: GrantChange,
    { keepAdmin = false } = {},
  ): Promise<GrantView> {
    return this.db.write(caller, async (tx) => {
      const { controller, grants } = await lockInstallable(tx, installable);
      const { name, kind } = await atField('grantee', findOwner(tx, to));
      const held = name === controller ? 'admin' : (grants.find(({ grantee }) => grantee === name)?.role ?? null);
      if (expectedRole !== undefined && expectedRole !== held) {
        const standing = held ? `already has the role "${held}"` : 'has no grant';
        throw ShedError.at('grantee', 'role-differs', `${name} ${standing} on ${formatName(installable)}.`);
      }
      if (keepAdmin && held === 'admin') return { name, kind, role: 'admin' };
      if (await putRow(tx, Grant, { installableId: installable.id, grantee: name }, { role })) {
        RoleGranted.emit(tx, caller, installable, { grantee: name, role });
      }
      return { name, kind, role };
    });
  }

  /** If a role is given, only a grant of that role is ended. */
  revoke(caller: Caller, installable: Installable, from: string, role?: InstallableRole): Promise<void> {
    const grantee = from.toLowerCase();
    return this.db.write(caller, async (tx) => {
      await lockInstallable(tx, installable);
      const { affected } = await tx.delete(Grant, { installableId: installable.id, grantee, ...(role && { role }) });
      const lack = role ? `does not have the role "${role}"` : 'has no grant';
      if (!affected) throw new ShedError('not-found', `${from} ${lack} on ${formatName(installable)}.`);
      RoleRevoked.emit(tx, caller, installable, { grantee });
    });
  }

  /** Hands over control and ends every grant, so that the new controller starts with nobody they did not choose. */
  handOver(caller: Caller, installable: Installable, to: string): Promise<InstallableView> {
    return this.db.write(caller, async (tx) => {
      await handOver(tx, caller, installable, to);
      return viewInstallable(tx, installable);
    });
  }
}

/** Hands over control within a transaction, which also makes a read-only installable writable. */
export async function handOver(tx: EntityManager, caller: Caller, installable: Installable, to: string): Promise<void> {
  const before = await lockInstallable(tx, installable);
  if (to.toLowerCase() === before.controller && !before.readOnly) return;
  const { name: controller } = await findHeir(tx, to);
  await tx.delete(Grant, { installableId: installable.id });
  await tx.update(Installable, installable.id, { controller, readOnly: false, updatedAt: new Date() });
  InstallableHandedOver.emit(tx, caller, installable, { from: before.controller, to: controller });
}
