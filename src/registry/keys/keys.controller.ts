import { Controller, Delete, Get, Param, Post, type Type } from '@nestjs/common';
import { ApiTags } from '@nestjs/swagger';
import { Does, ValidBody, ValidQuery } from '../../platform/http/contract.js';
import { pageOf, PageQuery, type Slice } from '../../platform/http/pages.js';
import { Access, TheCaller, TheOwner } from '../access/access.decorators.js';
import type { Caller } from '../access/caller.js';
import type { Rule } from '../access/policy.js';
import { KeyView, NewKey } from './keys.schemas.js';
import { KeysService } from './keys.service.js';

/** Builds the class of routes for keys, which users and groups have alike. */
function keysController(name: string, path: string, writeRule: Rule): Type {
  @Controller(path)
  @ApiTags('Keys')
  class KeysController {
    constructor(private readonly keys: KeysService) {}

    @Get()
    @Access('read')
    @Does('List GPG keys', pageOf(KeyView))
    list(@TheOwner() owner: string, @ValidQuery(PageQuery) page: PageQuery): Promise<Slice<KeyView>> {
      return this.keys.list(owner, page);
    }

    @Post()
    @Access(writeRule)
    @Does('Add a GPG public key, or update it', KeyView, 201)
    add(@TheCaller() caller: Caller, @TheOwner() owner: string, @ValidBody(NewKey) key: NewKey): Promise<KeyView> {
      return this.keys.add(caller, owner, key.armoredKey);
    }

    @Delete(':fingerprint')
    @Access(writeRule)
    @Does('Mark a key as revoked, for good', KeyView)
    revoke(
      @TheCaller() caller: Caller,
      @TheOwner() owner: string,
      @Param('fingerprint') fingerprint: string,
    ): Promise<KeyView> {
      return this.keys.revoke(caller, owner, fingerprint);
    }
  }
  // The class is renamed, because OpenAPI's operation ids come from its name.
  return Object.defineProperty(KeysController, 'name', { value: name });
}

export const UserKeysController = keysController('UserKeysController', 'api/v1/users/:user/keys', 'user.manage');
export const GroupKeysController = keysController('GroupKeysController', 'api/v1/groups/:group/keys', 'group.admin');
