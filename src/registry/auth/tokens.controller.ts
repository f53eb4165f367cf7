import { Controller, Delete, Get, Param, Post } from '@nestjs/common';
import { Does, ValidBody, ValidQuery } from '../../platform/http/contract.js';
import { pageOf, PageQuery, type Slice } from '../../platform/http/pages.js';
import { Access, TheCaller, TheOwner } from '../access/access.decorators.js';
import type { Caller } from '../access/caller.js';
import { IssuedToken, NewToken, TokenQuery, TokenView } from './auth.schemas.js';
import { lasting, TokensService } from './tokens.service.js';

@Controller('api/v1')
export class TokensController {
  constructor(private readonly tokens: TokensService) {}

  @Post('tokens')
  @Access('self.manage')
  @Does('Create an API token', IssuedToken, 201)
  issue(@TheCaller() caller: Caller, @ValidBody(NewToken) request: NewToken): Promise<IssuedToken> {
    return this.tokens.issue(caller, request);
  }

  @Get('tokens')
  @Access('self.manage')
  @Does('List your tokens', pageOf(TokenView))
  list(@TheCaller() caller: Caller, @ValidQuery(PageQuery) page: PageQuery): Promise<Slice<TokenView>> {
    return this.tokens.list({ userName: caller.name }, page);
  }

  @Get('users/:user/tokens')
  @Access('user.manage')
  @Does("List a user's tokens", pageOf(TokenView))
  listForUser(@TheOwner() user: string, @ValidQuery(TokenQuery) query: TokenQuery): Promise<Slice<TokenView>> {
    return this.tokens.list(query.lasting ? lasting(user) : { userName: user }, query);
  }

  @Get('groups/:group/tokens')
  @Access('group.admin')
  @Does('List the tokens that act for a group', pageOf(TokenView))
  listForGroup(@TheOwner() group: string, @ValidQuery(PageQuery) page: PageQuery): Promise<Slice<TokenView>> {
    return this.tokens.list({ groupName: group }, page);
  }

  @Delete('tokens/current')
  @Access('signed-in')
  @Does('Revoke the token that is sent')
  revokeCurrent(@TheCaller() caller: Caller): Promise<void> {
    return this.tokens.revokeCurrent(caller);
  }

  @Delete('tokens/:id')
  @Access('self.manage')
  @Does('Revoke a token of yours, or of a group that you are an admin of')
  revoke(@TheCaller() caller: Caller, @Param('id') id: string): Promise<void> {
    return this.tokens.revokeById(caller, id);
  }
}
