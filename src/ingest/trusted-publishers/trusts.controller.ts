import { Controller, Delete, Get, Param, Patch, Post, Res } from '@nestjs/common';
import type { Response } from 'express';
import { Does, ValidBody, ValidQuery } from '../../platform/http/contract.js';
import { pageOf, PageQuery, Slice } from '../../platform/http/pages.js';
import { Access, TheCaller, TheOwner } from '../../registry/access/access.decorators.js';
import type { Caller } from '../../registry/access/caller.js';
import { onOwner, type OuterRule } from '../../registry/access/policy.js';
import { NewTrust, TrustSettings, TrustSettingsChange, TrustView } from './trusted-publishers.schemas.js';
import { TrustsService } from './trusts.service.js';

const SEE_TRUSTS: OuterRule = { name: 'trust.see', check: (caller, { owner }) => onOwner(caller, owner, 'maintainer') };
const MANAGE_TRUSTS: OuterRule = {
  name: 'trust.manage',
  check: (caller, { owner }) => onOwner(caller, owner, 'admin'),
};

const ADDS = 'Trust a CI workflow to publish for an owner. 200 means that it was trusted so already';

@Controller('api/v1/owners/:owner')
export class TrustsController {
  constructor(private readonly trusts: TrustsService) {}

  @Get('trusts')
  @Access(SEE_TRUSTS)
  @Does('List the CI workflows that an owner trusts, the oldest first', pageOf(TrustView))
  async list(@TheOwner() owner: string, @ValidQuery(PageQuery) page: PageQuery): Promise<Slice<TrustView>> {
    return Slice.of(await this.trusts.list(owner), page);
  }

  @Post('trusts')
  @Access(MANAGE_TRUSTS)
  @Does(ADDS, TrustView, 201)
  @Does(ADDS, TrustView, 200)
  async add(
    @TheCaller() caller: Caller,
    @TheOwner() owner: string,
    @ValidBody(NewTrust) request: NewTrust,
    @Res({ passthrough: true }) response: Response,
  ): Promise<TrustView> {
    const { trust, isNew } = await this.trusts.add(caller, owner, request);
    response.status(isNew ? 201 : 200);
    return trust;
  }

  @Delete('trusts/:trust')
  @Access(MANAGE_TRUSTS)
  @Does('Remove a trust, which ends its tokens')
  remove(@TheCaller() caller: Caller, @TheOwner() owner: string, @Param('trust') id: string): Promise<void> {
    return this.trusts.remove(caller, owner, id);
  }

  @Get('trust-settings')
  @Access(SEE_TRUSTS)
  @Does('Show whether only trusted workflows may publish, and which sites can be trusted', TrustSettings)
  settings(@TheOwner() owner: string): Promise<TrustSettings> {
    return this.trusts.settings(owner);
  }

  @Patch('trust-settings')
  @Access(MANAGE_TRUSTS)
  @Does('Let only trusted workflows publish, or allow the other ways again', TrustSettings)
  changeSettings(
    @TheCaller() caller: Caller,
    @TheOwner() owner: string,
    @ValidBody(TrustSettingsChange) { trustedOnly }: TrustSettingsChange,
  ): Promise<TrustSettings> {
    return this.trusts.setTrustedOnly(caller, owner, trustedOnly);
  }
}
