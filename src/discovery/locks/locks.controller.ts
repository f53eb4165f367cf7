import { Controller, Post } from '@nestjs/common';
import { Settings } from '../../platform/config/settings.js';
import { Database } from '../../platform/database/database.js';
import { Does, ValidBody } from '../../platform/http/contract.js';
import type { Pace } from '../../platform/http/pace.js';
import { ThePace } from '../../platform/http/paced-replies.js';
import { Access, TheCaller } from '../../registry/access/access.decorators.js';
import type { Caller } from '../../registry/access/caller.js';
import { checkLock } from './check.js';
import { type EntryProblems, TheEntryProblems } from './entry-problems.js';
import { CheckRequest, LockCheck, Resolution, ResolveRequest } from './locks.schemas.js';
import { resolveWanted } from './resolve.js';

/** Both routes only read. They are POSTs because a lock does not fit into a URL. */
@Controller('api/v1/locks')
export class LocksController {
  constructor(
    private readonly db: Database,
    private readonly settings: Settings,
  ) {}

  @Post('resolve')
  @Access('read')
  @Does('Find the exact revisions for tools and installables, and all that they need', Resolution)
  async resolve(
    @ThePace() pace: Pace,
    @TheCaller() caller: Caller | null,
    @ValidBody(ResolveRequest) { wanted }: ResolveRequest,
    @TheEntryProblems() problems: EntryProblems,
  ): Promise<Resolution> {
    return { url: this.settings.url, ...(await resolveWanted(this.db.manager, pace, caller, wanted, problems)) };
  }

  @Post('check')
  @Access('read')
  @Does(
    'Tell which pins are missing, withdrawn, broken, replaced, deprecated or outdated, or need such a revision',
    LockCheck,
  )
  check(
    @ThePace() pace: Pace,
    @TheCaller() caller: Caller | null,
    @ValidBody(CheckRequest) { pins }: CheckRequest,
    @TheEntryProblems() problems: EntryProblems,
  ): Promise<LockCheck> {
    return checkLock(this.db.manager, pace, caller, pins, problems);
  }
}
