import { createParamDecorator, Injectable, type PipeTransform } from '@nestjs/common';
import { Database } from '../../platform/database/database.js';
import type { GuardedRequest } from '../access/access.decorators.js';
import { Installable } from '../installables/installable.entities.js';
import { findRevision } from './find-revision.js';
import type { Revision } from './revision.entities.js';

interface Wanted {
  access: GuardedRequest<Installable>['access'];
  selector: string;
}

@Injectable()
class RevisionPipe implements PipeTransform<Wanted> {
  constructor(private readonly db: Database) {}

  transform({ access: { caller, installable }, selector }: Wanted): Promise<Revision> {
    if (!installable) throw new Error('The route names no installable.');
    return findRevision(this.db.manager, caller, installable, selector);
  }
}

const wanted = createParamDecorator((parameter: string, context): Wanted => {
  const { access, params } = context.switchToHttp().getRequest<GuardedRequest<Installable>>();
  return { access, selector: String(params[parameter]) };
});

/** Gives the revision that the path names, or answers 404 if it does not exist for the caller. */
export function TheRevision(parameter = 'version'): ParameterDecorator {
  return wanted(parameter, RevisionPipe);
}
