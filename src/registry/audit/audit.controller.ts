import { Controller, Get } from '@nestjs/common';
import { Raw } from 'typeorm';
import { Does, ValidQuery } from '../../platform/http/contract.js';
import { pageOf, Slice } from '../../platform/http/pages.js';
import { Access, TheInstallable, TheOwner } from '../access/access.decorators.js';
import { InstallableDeleted } from '../events.js';
import type { Installable } from '../installables/installable.entities.js';
import { AuditLog } from './audit-log.js';
import { AuditQuery, AuditView } from './audit.schemas.js';

/** A deleted installable has no log of its own, so its deletion is in its owner's. */
const OF_OWNER = Raw((name) => `(${name} IS NULL OR action = '${InstallableDeleted.action}')`);

@Controller('api/v1')
export class AuditController {
  constructor(private readonly log: AuditLog) {}

  @Get('audit')
  @Access('site.admin')
  @Does('List every write, newest first', pageOf(AuditView))
  site(@ValidQuery(AuditQuery) query: AuditQuery): Promise<Slice<AuditView>> {
    return this.log.list({}, query);
  }

  @Get('users/:user/audit')
  @Access('user.manage')
  @Does('List the changes to an account', pageOf(AuditView))
  user(@TheOwner() owner: string, @ValidQuery(AuditQuery) query: AuditQuery): Promise<Slice<AuditView>> {
    return this.log.list({ owner, name: OF_OWNER }, query);
  }

  @Get('groups/:group/audit')
  @Access('group.member')
  @Does('List the changes to a group', pageOf(AuditView))
  group(@TheOwner() owner: string, @ValidQuery(AuditQuery) query: AuditQuery): Promise<Slice<AuditView>> {
    return this.log.list({ owner, name: OF_OWNER }, query);
  }

  @Get('installables/:owner/:name/audit')
  @Access('installable.inspect')
  @Does('List the changes to an installable', pageOf(AuditView))
  installable(
    @TheInstallable() { owner, name }: Installable,
    @ValidQuery(AuditQuery) query: AuditQuery,
  ): Promise<Slice<AuditView>> {
    return this.log.listOf({ owner, name }, query);
  }
}
