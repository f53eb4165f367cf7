import { Controller, Delete, Get, Param, Patch, Post, Put } from '@nestjs/common';
import { Does, ValidBody, ValidQuery } from '../../platform/http/contract.js';
import { pageOf, PageQuery, Slice } from '../../platform/http/pages.js';
import { Access, TheCaller, TheOwner } from '../access/access.decorators.js';
import type { Caller } from '../access/caller.js';
import { GroupChange, GroupQuery, GroupView, MemberChange, MemberView, NewGroup } from './groups.schemas.js';
import { GroupsService } from './groups.service.js';

@Controller('api/v1/groups')
export class GroupsController {
  constructor(private readonly groups: GroupsService) {}

  @Post()
  @Access('self.manage')
  @Does('Create a group, with you as its admin', GroupView, 201)
  create(@TheCaller() caller: Caller, @ValidBody(NewGroup) group: NewGroup): Promise<GroupView> {
    return this.groups.create(caller, group);
  }

  @Get()
  @Access('read')
  @Does('List groups', pageOf(GroupView))
  list(@ValidQuery(GroupQuery) query: GroupQuery): Promise<Slice<GroupView>> {
    return this.groups.list(query);
  }

  @Get(':group')
  @Access('read')
  @Does('Show a group', GroupView)
  show(@TheOwner() group: string): Promise<GroupView> {
    return this.groups.view(group);
  }

  @Patch(':group')
  @Access('group.admin')
  @Does("Change a group's description, website or what it requires of uploads", GroupView)
  update(
    @TheCaller() caller: Caller,
    @TheOwner() group: string,
    @ValidBody(GroupChange) change: GroupChange,
  ): Promise<GroupView> {
    return this.groups.update(caller, group, change);
  }

  @Get(':group/members')
  @Access('read')
  @Does("List a group's members", pageOf(MemberView))
  async members(@TheOwner() group: string, @ValidQuery(PageQuery) page: PageQuery): Promise<Slice<MemberView>> {
    return Slice.of((await this.groups.view(group)).members, page);
  }

  @Put(':group/members/:user')
  @Access('group.admin')
  @Does('Add a member, or change their role', MemberView)
  setMember(
    @TheCaller() caller: Caller,
    @TheOwner() group: string,
    @Param('user') user: string,
    @ValidBody(MemberChange) change: MemberChange,
  ): Promise<MemberView> {
    return this.groups.setMember(caller, group, user, change);
  }

  @Delete(':group/members/:user')
  @Access('group.leave')
  @Does('Leave a group, or as its admin remove a member')
  removeMember(@TheCaller() caller: Caller, @TheOwner() group: string, @Param('user') user: string): Promise<void> {
    return this.groups.removeMember(caller, group, user);
  }
}
