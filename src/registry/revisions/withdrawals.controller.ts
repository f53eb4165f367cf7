import { Controller, Delete, Get, Put } from '@nestjs/common';
import { Does, ValidBody, ValidQuery } from '../../platform/http/contract.js';
import { pageOf, PageQuery, type Slice } from '../../platform/http/pages.js';
import { Access, TheCaller } from '../access/access.decorators.js';
import type { Caller } from '../access/caller.js';
import type { Revision } from './revision.entities.js';
import { Reason, Replacement, RevisionSummary, RevisionView } from './revisions.schemas.js';
import { RevisionsService } from './revisions.service.js';
import { TheRevision } from './the-revision.js';
import { WithdrawalsService } from './withdrawals.service.js';

const REVISION = 'installables/:owner/:name/revisions/:version';

@Controller('api/v1')
export class WithdrawalsController {
  constructor(
    private readonly withdrawals: WithdrawalsService,
    private readonly revisions: RevisionsService,
  ) {}

  @Put(`${REVISION}/yank`)
  @Access('installable.withdraw')
  @Does('Yank a revision: it stops being the latest, and exact pins still work', RevisionView)
  yank(
    @TheCaller() caller: Caller,
    @TheRevision() revision: Revision,
    @ValidBody(Reason) body: Reason,
  ): Promise<RevisionView> {
    return this.withdrawals.yank(caller, revision, body.reason);
  }

  @Delete(`${REVISION}/yank`)
  @Access('installable.withdraw')
  @Does('Undo a yank', RevisionView)
  unyank(@TheCaller() caller: Caller, @TheRevision() revision: Revision): Promise<RevisionView> {
    return this.withdrawals.yank(caller, revision, null);
  }

  @Put(`${REVISION}/replacement`)
  @Access('installable.withdraw')
  @Does('Name the revision to move to, in any installable', RevisionView)
  replace(
    @TheCaller() caller: Caller,
    @TheRevision() revision: Revision,
    @ValidBody(Replacement) replacement: Replacement,
  ): Promise<RevisionView> {
    return this.withdrawals.replace(caller, revision, replacement);
  }

  @Delete(`${REVISION}/replacement`)
  @Access('installable.withdraw')
  @Does('Remove the replacement', RevisionView)
  clearReplacement(@TheCaller() caller: Caller, @TheRevision() revision: Revision): Promise<RevisionView> {
    return this.withdrawals.replace(caller, revision, null);
  }

  @Put(`${REVISION}/quarantine`)
  @Access('site.admin')
  @Does('Block the bytes of a revision, and of every other with the same files', RevisionView)
  quarantine(
    @TheCaller() caller: Caller,
    @TheRevision() revision: Revision,
    @ValidBody(Reason) body: Reason,
  ): Promise<RevisionView> {
    return this.withdrawals.quarantine(caller, revision, body.reason);
  }

  @Delete(`${REVISION}/quarantine`)
  @Access('site.admin')
  @Does('Lift a quarantine', RevisionView)
  unquarantine(@TheCaller() caller: Caller, @TheRevision() revision: Revision): Promise<RevisionView> {
    return this.withdrawals.quarantine(caller, revision, null);
  }

  @Get('quarantine')
  @Access('site.admin')
  @Does('List quarantined revisions', pageOf(RevisionSummary))
  quarantined(@ValidQuery(PageQuery) page: PageQuery): Promise<Slice<RevisionSummary>> {
    return this.revisions.quarantined(page);
  }

  @Delete(REVISION)
  @Access('installable.publish')
  @Does('Discard a private revision')
  discard(@TheCaller() caller: Caller, @TheRevision() revision: Revision): Promise<void> {
    return this.withdrawals.discard(caller, revision);
  }
}
