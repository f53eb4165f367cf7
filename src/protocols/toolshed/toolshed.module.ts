import { type MiddlewareConsumer, Module, type NestModule } from '@nestjs/common';
import { DownloadsModule } from '../../discovery/downloads/downloads.module.js';
import { SearchModule } from '../../discovery/search/search.module.js';
import { Settings } from '../../platform/config/settings.js';
import { AuthModule } from '../../registry/auth/auth.module.js';
import { InstallablesModule } from '../../registry/installables/installables.module.js';
import { PublishingModule } from '../../registry/publishing/publishing.module.js';
import { TagsModule } from '../../registry/tags/tags.module.js';
import { UsersModule } from '../../registry/users/users.module.js';
import { takeTokenAsPassword } from '../basic-credential.js';
import { ToolShedSharingController } from './accounts/sharing.controller.js';
import { ToolShedUsersController } from './accounts/users.controller.js';
import { ToolShedCategoriesController } from './browse/categories.controller.js';
import { ToolShedSearchController } from './browse/search.controller.js';
import { ToolShedChangesetsController } from './install/changesets.controller.js';
import { ToolShedInstallInfoController } from './install/install-info.controller.js';
import { InstallTicketsService } from './install/install-tickets.service.js';
import { ToolShedFilesController } from './repositories/files.controller.js';
import { ToolShedPublishingController } from './repositories/publishing.controller.js';
import { ToolShedRepositoriesController } from './repositories/repositories.controller.js';
import { keyFromQuery } from './tool-shed-routes.js';

const CONTROLLERS = [
  // This controller comes first, so that its named routes win over `/api/repositories/:installableId`.
  ToolShedInstallInfoController,
  ToolShedChangesetsController,
  ToolShedRepositoriesController,
  ToolShedPublishingController,
  ToolShedFilesController,
  ToolShedSearchController,
  ToolShedCategoriesController,
  ToolShedUsersController,
  ToolShedSharingController,
];

/** Serves the API of the Tool Shed, as Galaxy, Planemo, BioBlend and Ephemeris call it. */
@Module({
  imports: [AuthModule, DownloadsModule, InstallablesModule, PublishingModule, SearchModule, TagsModule, UsersModule],
  controllers: CONTROLLERS,
  providers: [InstallTicketsService],
})
export class ToolShedModule implements NestModule {
  constructor(private readonly settings: Settings) {}

  configure(consumer: MiddlewareConsumer): void {
    consumer.apply(keyFromQuery).forRoutes(...CONTROLLERS);
    if (!this.settings.env.SHED_REQUIRE_LOGIN) return;
    // The password that `baseauth` gets is an account's.
    consumer
      .apply(takeTokenAsPassword)
      .exclude('api/authenticate/baseauth')
      .forRoutes(...CONTROLLERS);
  }
}
