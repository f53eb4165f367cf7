import { type MiddlewareConsumer, Module, type NestModule } from '@nestjs/common';
import { DownloadsModule } from '../../discovery/downloads/downloads.module.js';
import { SearchModule } from '../../discovery/search/search.module.js';
import { AuthModule } from '../../registry/auth/auth.module.js';
import { InstallablesModule } from '../../registry/installables/installables.module.js';
import { PublishingModule } from '../../registry/publishing/publishing.module.js';
import { TagsModule } from '../../registry/tags/tags.module.js';
import { UsersModule } from '../../registry/users/users.module.js';
import { ToolShedSharingController } from './accounts/sharing.controller.js';
import { ToolShedUsersController } from './accounts/users.controller.js';
import { ToolShedCategoriesController } from './browse/categories.controller.js';
import { ToolShedSearchController } from './browse/search.controller.js';
import { ToolShedChangesetsController } from './install/changesets.controller.js';
import { ToolShedInstallInfoController } from './install/install-info.controller.js';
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
})
export class ToolShedModule implements NestModule {
  configure(consumer: MiddlewareConsumer): void {
    consumer.apply(keyFromQuery).forRoutes(...CONTROLLERS);
  }
}
