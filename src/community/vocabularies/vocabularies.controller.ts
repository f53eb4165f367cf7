import { Controller, Delete, Get, Param, Put } from '@nestjs/common';
import { Does, ValidBody } from '../../platform/http/contract.js';
import { validate } from '../../platform/http/validation.js';
import { Access, TheCaller } from '../../registry/access/access.decorators.js';
import type { Caller } from '../../registry/access/caller.js';
import { TermChange, TermName, TermView, VocabulariesView } from './vocabularies.schemas.js';
import { VocabulariesService } from './vocabularies.service.js';

@Controller('api/v1/vocabularies')
export class VocabulariesController {
  constructor(private readonly vocabularies: VocabulariesService) {}

  @Get()
  @Access('read')
  @Does('List the terms that annotations choose from', VocabulariesView)
  all(): Promise<VocabulariesView> {
    return this.vocabularies.all();
  }

  @Put(':vocabulary/:term')
  @Access('site.admin')
  @Does('Add a term to `audiences` or `useCases`, or change its wording', TermView)
  set(
    @TheCaller() caller: Caller,
    @Param() name: unknown,
    @ValidBody(TermChange) change: TermChange,
  ): Promise<TermView> {
    return this.vocabularies.set(caller, validate(TermName, name), change);
  }

  @Delete(':vocabulary/:term')
  @Access('site.admin')
  @Does('Stop offering a term. Annotations that have it keep it')
  remove(@TheCaller() caller: Caller, @Param() name: unknown): Promise<void> {
    return this.vocabularies.remove(caller, validate(TermName, name));
  }
}
