/** A repository is an installable of a type that Galaxy can install. To the Tool Shed's clients, no other exists. */
import { type CanActivate, type ExecutionContext, Injectable } from '@nestjs/common';
import type { EntityManager } from 'typeorm';
import { ShedError } from '../../formats/errors/shed-error.js';
import { formatName, type InstallableName, isForGalaxy } from '../../formats/names.js';
import type { GuardedRequest } from '../../registry/access/access.decorators.js';
import { findInstallable, findInstallableById } from '../../registry/installables/find-installable.js';
import type { Installable } from '../../registry/installables/installable.entities.js';

export async function findRepository(db: EntityManager, wanted: InstallableName | string): Promise<Installable> {
  return asRepository(
    await (typeof wanted === 'string' ? findInstallableById(db, wanted) : findInstallable(db, wanted)),
  );
}

export function asRepository<Found extends Pick<Installable, 'owner' | 'name' | 'type'>>(installable: Found): Found {
  if (isForGalaxy(installable.type)) return installable;
  throw new ShedError('not-found', `${formatName(installable)} is no repository: Galaxy cannot install it.`);
}

/** Refuses a route whose path names an installable that is no repository. */
@Injectable()
export class RepositoryGuard implements CanActivate {
  canActivate(context: ExecutionContext): boolean {
    const { installable } = context.switchToHttp().getRequest<GuardedRequest<Installable>>().access;
    if (installable) asRepository(installable);
    return true;
  }
}
