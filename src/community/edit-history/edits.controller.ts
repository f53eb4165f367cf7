import { Controller, Delete, Get, Param, Post, Put, Res } from '@nestjs/common';
import type { Response } from 'express';
import { ATOM_ENTRIES, ATOM_TYPE, type AtomEntry, writeAtom } from '../../formats/atom.js';
import { formatName } from '../../formats/names.js';
import { Settings } from '../../platform/config/settings.js';
import { Does, ValidBody, ValidQuery } from '../../platform/http/contract.js';
import { pageOf, type Slice } from '../../platform/http/pages.js';
import { apiUrl } from '../../platform/http/routes.js';
import { Access, TheCaller } from '../../registry/access/access.decorators.js';
import type { Caller } from '../../registry/access/caller.js';
import { MODERATE } from '../edits/moderation.js';
import { CorrectionsService } from './corrections.service.js';
import {
  DiffQuery,
  DiffView,
  EditDetail,
  EditFilter,
  EditOutcome,
  EditQuery,
  EditView,
  Revert,
  Undo,
} from './edits.schemas.js';
import { EditsService } from './edits.service.js';

@Controller('api/v1')
export class EditsController {
  constructor(
    private readonly edits: EditsService,
    private readonly corrections: CorrectionsService,
    private readonly settings: Settings,
  ) {}

  @Get('edits')
  @Access('read')
  @Does('List the edits to records, annotations and lists, newest first', pageOf(EditView))
  list(@TheCaller() caller: Caller | null, @ValidQuery(EditQuery) query: EditQuery): Promise<Slice<EditView>> {
    return this.edits.list(caller, query);
  }

  @Get('edits.atom')
  @Access('read')
  @Does(`The last ${ATOM_ENTRIES} public edits, as an Atom feed`, ATOM_TYPE)
  async atom(@ValidQuery(EditFilter) filter: EditFilter, @Res() response: Response): Promise<void> {
    const { url } = this.settings;
    const { items } = await this.edits.list(null, { ...filter, limit: ATOM_ENTRIES, offset: 0 });
    const feed = writeAtom({
      url: apiUrl(url, 'edits.atom', filter),
      page: `${url}/edits`,
      title: `Recent edits · ${new URL(url).host}`,
      entries: items.filter(({ hidden }) => !hidden).map((edit) => entryOf(url, edit)),
    });
    response.type(ATOM_TYPE).send(feed);
  }

  @Get('edits/:edit')
  @Access('read')
  @Does('Show an edit, with the state that it left', EditDetail)
  show(@TheCaller() caller: Caller | null, @Param('edit') id: string): Promise<EditDetail> {
    return this.edits.show(caller, id);
  }

  @Get('edits/:edit/diff')
  @Access('read')
  @Does('Compare the states after two edits, as a JSON Patch', DiffView)
  diff(
    @TheCaller() caller: Caller | null,
    @Param('edit') id: string,
    @ValidQuery(DiffQuery) { from }: DiffQuery,
  ): Promise<DiffView> {
    return this.edits.diff(caller, id, from);
  }

  @Post('edits/:edit/revert')
  @Access('signed-in')
  @Does('Go back to the state after this edit, if you may change all that differs', EditOutcome)
  revert(
    @TheCaller() caller: Caller,
    @Param('edit') id: string,
    @ValidBody(Revert) options: Revert,
  ): Promise<EditOutcome> {
    return this.corrections.revert(caller, id, options);
  }

  @Post('edits/:edit/undo')
  @Access('signed-in')
  @Does('Take back this edit alone; 409 if a later one changed the same', EditOutcome)
  undo(@TheCaller() caller: Caller, @Param('edit') id: string, @ValidBody(Undo) note: Undo): Promise<EditOutcome> {
    return this.corrections.undo(caller, id, note);
  }

  @Put('edits/:edit/hidden')
  @Access(MODERATE)
  @Does('Hide an edit, and take back whatever of it is still shown', EditView)
  hide(@TheCaller() caller: Caller, @Param('edit') id: string): Promise<EditView> {
    return this.corrections.hide(caller, id);
  }

  @Delete('edits/:edit/hidden')
  @Access(MODERATE)
  @Does('Show an edit in the history again', EditView)
  reveal(@TheCaller() caller: Caller, @Param('edit') id: string): Promise<EditView> {
    return this.corrections.reveal(caller, id);
  }

  @Put('edits/:edit/patrolled')
  @Access(MODERATE)
  @Does('Mark an edit as checked', EditView)
  patrol(@TheCaller() caller: Caller, @Param('edit') id: string): Promise<EditView> {
    return this.corrections.patrol(caller, id);
  }
}

function entryOf(shedUrl: string, { id, at, author, comment, action, fields, installable, list }: EditView): AtomEntry {
  const url = `${shedUrl}/edits/${id}`;
  const label = installable ? formatName(installable) : `The list "${list?.title ?? ''}"`;
  return {
    id: `${url}#${Date.parse(at)}`,
    title: `${label}: ${action} by ${author ?? ''}`,
    at,
    author: author ?? '',
    url,
    category: action,
    summary: [comment, `Changed: ${fields.join(', ')}`].filter(Boolean).join('\n\n'),
  };
}
