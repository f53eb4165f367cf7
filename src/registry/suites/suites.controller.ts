import { Controller, Post, Res } from '@nestjs/common';
import type { Response } from 'express';
import { ValidBody } from '../../platform/http/contract.js';
import { TheCaller, TheInstallable } from '../access/access.decorators.js';
import type { Caller } from '../access/caller.js';
import type { Installable } from '../installables/installable.entities.js';
import { Publishes, withStatus } from '../publishing/publish.controller.js';
import type { Published } from '../publishing/publish.schemas.js';
import { NewSuiteRevision, SuiteRefresh } from './suites.schemas.js';
import { SuitesService } from './suites.service.js';

@Controller('api/v1/installables/:owner/:name/suite-revisions')
export class SuitesController {
  constructor(private readonly suites: SuitesService) {}

  @Post()
  @Publishes('Publish a suite revision from a list of members')
  async create(
    @TheCaller() caller: Caller,
    @TheInstallable() suite: Installable,
    @ValidBody(NewSuiteRevision) request: NewSuiteRevision,
    @Res({ passthrough: true }) response: Response,
  ): Promise<Published> {
    return withStatus(response, await this.suites.create(caller, suite, request));
  }

  @Post('refresh')
  @Publishes('Publish a suite revision with the outdated members moved to their latest')
  async refresh(
    @TheCaller() caller: Caller,
    @TheInstallable() suite: Installable,
    @ValidBody(SuiteRefresh) request: SuiteRefresh,
    @Res({ passthrough: true }) response: Response,
  ): Promise<Published> {
    return withStatus(response, await this.suites.refresh(caller, suite, request));
  }
}
