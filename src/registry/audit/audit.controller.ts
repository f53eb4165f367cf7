import { Controller, Get } from '@nestjs/common';
import { type FindOptionsWhere, IsNull } from 'typeorm';
import { Database } from '../../platform/database/database.js';
import { Does, ValidQuery } from '../../platform/http/contract.js';
import { pageOf, Slice } from '../../platform/http/pages.js';
import { Access, TheInstallable, TheOwner } from '../auth/access.decorators.js';
import type { Installable } from '../installables/installable.entities.js';
import { AuditRecord } from './audit-record.entity.js';
import { AuditQuery, AuditView } from './audit.schemas.js';

@Controller('api/v1')
export class AuditController {
  constructor(private readonly db: Database) {}

  @Get('audit')
  @Access('site.admin')
  @Does('List every write, newest first', pageOf(AuditView))
  site(@ValidQuery(AuditQuery) query: AuditQuery): Promise<Slice<AuditView>> {
    return this.list({}, query);
  }

  @Get('users/:user/audit')
  @Access('user.manage')
  @Does('List the changes to an account', pageOf(AuditView))
  user(@TheOwner() owner: string, @ValidQuery(AuditQuery) query: AuditQuery): Promise<Slice<AuditView>> {
    return this.list({ owner, name: IsNull() }, query);
  }

  @Get('groups/:group/audit')
  @Access('group.member')
  @Does('List the changes to a group', pageOf(AuditView))
  group(@TheOwner() owner: string, @ValidQuery(AuditQuery) query: AuditQuery): Promise<Slice<AuditView>> {
    return this.list({ owner, name: IsNull() }, query);
  }

  @Get('installables/:owner/:name/audit')
  @Access('installable.inspect')
  @Does('List the changes to an installable', pageOf(AuditView))
  installable(
    @TheInstallable() { owner, name }: Installable,
    @ValidQuery(AuditQuery) query: AuditQuery,
  ): Promise<Slice<AuditView>> {
    return this.list({ owner, name }, query);
  }

  private async list(subject: FindOptionsWhere<AuditRecord>, query: AuditQuery): Promise<Slice<AuditView>> {
    const { actor, action, offset, limit } = query;
    const [records, total] = await this.db.manager.findAndCount(AuditRecord, {
      where: { ...subject, ...(actor && { actor }), ...(action && { action }) },
      order: { id: 'DESC' },
      skip: offset,
      take: limit,
    });
    const views = records.map(({ id, at, actor, tokenId, action, owner, name, version, details }) => {
      return { id, at: at.toISOString(), actor, tokenId, action, owner, name, version, details: { ...details } };
    });
    return new Slice(views, total, query);
  }
}
