import { type MiddlewareConsumer, Module, type NestModule } from '@nestjs/common';
import { SearchModule } from '../../registry/search/search.module.js';
import { TagsModule } from '../../registry/tags/tags.module.js';
import { ToolShedCategoriesController } from './browse/categories.controller.js';
import { ToolShedSearchController } from './browse/search.controller.js';
import { ToolShedChangesetsController } from './install/changesets.controller.js';
import { ToolShedInstallInfoController } from './install/install-info.controller.js';
import { ToolShedRepositoriesController } from './repositories/repositories.controller.js';
import { keyFromQuery } from './tool-shed-routes.js';

const CONTROLLERS = [
  // First, so that its named routes win over `/api/repositories/:installableId`.
  ToolShedInstallInfoController,
  ToolShedChangesetsController,
  ToolShedRepositoriesController,
  ToolShedSearchController,
  ToolShedCategoriesController,
];

/** The API of the Galaxy Tool Shed, as Galaxy, Planemo, BioBlend and Ephemeris call it. */
@Module({ imports: [SearchModule, TagsModule], controllers: CONTROLLERS })
export class ToolShedModule implements NestModule {
  configure(consumer: MiddlewareConsumer): void {
    consumer.apply(keyFromQuery).forRoutes(...CONTROLLERS);
  }
}
