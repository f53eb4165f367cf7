import { type MiddlewareConsumer, Module, type NestModule } from '@nestjs/common';
import { AuthModule } from '../../registry/auth/auth.module.js';
import { InstallablesModule } from '../../registry/installables/installables.module.js';
import { RevisionsModule } from '../../registry/revisions/revisions.module.js';
import { SearchModule } from '../../registry/search/search.module.js';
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
  // First, so that its named routes win over `/api/repositories/:installableId`.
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

/** The API of the Galaxy Tool Shed, as Galaxy, Planemo, BioBlend and Ephemeris call it. */
@Module({
  imports: [AuthModule, InstallablesModule, RevisionsModule, SearchModule, TagsModule, UsersModule],
  controllers: CONTROLLERS,
})
export class ToolShedModule implements NestModule {
  configure(consumer: MiddlewareConsumer): void {
    consumer.apply(keyFromQuery).forRoutes(...CONTROLLERS);
  }
}
