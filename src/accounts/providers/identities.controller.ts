import { Controller, Delete, Get, Header, Param, Post } from '@nestjs/common';
import { Does, ValidBody, ValidQuery } from '../../platform/http/contract.js';
import { pageOf, PageQuery, type Slice } from '../../platform/http/pages.js';
import { Access, TheCaller, TheOwner } from '../../registry/access/access.decorators.js';
import type { Caller } from '../../registry/access/caller.js';
import { lacksFreshSignIn, onOwner, type OuterRule } from '../../registry/access/policy.js';
import { SessionView } from '../../registry/auth/auth.schemas.js';
import { IdentitiesService } from './identities.service.js';
import { IdentityView, NewIdentity, ProviderSignUp, Unlinked } from './providers.schemas.js';
import { SignInsService } from './sign-ins.service.js';

const UNLINK: OuterRule = {
  name: 'identity.unlink',
  check: (caller, { owner }) => onOwner(caller, owner, 'admin') ?? lacksFreshSignIn(caller),
};

@Controller('api/v1')
export class IdentitiesController {
  constructor(
    private readonly identities: IdentitiesService,
    private readonly signIns: SignInsService,
  ) {}

  @Post('auth/sign-up')
  @Access('open')
  @Does("Create an account for the identity of a provider's callback, and sign in to it", SessionView, 201)
  @Header('Cache-Control', 'no-store')
  signUp(@ValidBody(ProviderSignUp) request: ProviderSignUp): Promise<SessionView> {
    return this.signIns.signUp(request);
  }

  @Post('identities')
  @Access('fresh-sign-in')
  @Does("Link the identity of a provider's callback to your account, or move it there", IdentityView, 201)
  link(@TheCaller() caller: Caller, @ValidBody(NewIdentity) request: NewIdentity): Promise<IdentityView> {
    return this.identities.link(caller, request);
  }

  @Get('users/:user/identities')
  @Access('user.manage')
  @Does("List a user's identities at providers", pageOf(IdentityView))
  list(@TheOwner() user: string, @ValidQuery(PageQuery) page: PageQuery): Promise<Slice<IdentityView>> {
    return this.identities.list(user, page);
  }

  @Delete('users/:user/identities/:identity')
  @Access(UNLINK)
  @Does("Unlink an identity, which ends the user's sessions", Unlinked)
  @Header('Cache-Control', 'no-store')
  unlink(@TheCaller() caller: Caller, @TheOwner() user: string, @Param('identity') id: string): Promise<Unlinked> {
    return this.identities.unlink(caller, user, id);
  }
}
