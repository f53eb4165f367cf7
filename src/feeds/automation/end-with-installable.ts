import type { EntityTarget } from 'typeorm';
import type { Events } from '../../platform/database/events.js';
import { InstallableDeleted } from '../../registry/events.js';
import type { AutomationScope } from './automation-scope.js';

/** A deleted installable's sources and webhooks end with it, or they would serve whatever gets its name next. */
export function endWithInstallable(events: Events, entity: EntityTarget<AutomationScope>): void {
  events.on([InstallableDeleted], async (tx, deletions) => {
    for (const { subject } of deletions) await tx.delete(entity, { owner: subject.owner, name: subject.name });
  });
}
