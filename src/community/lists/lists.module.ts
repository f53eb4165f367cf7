import { Module } from '@nestjs/common';
import { InstallablesModule } from '../../registry/installables/installables.module.js';
import { SuitesModule } from '../../registry/suites/suites.module.js';
import { DeletedItems } from './deleted-items.js';
import { FavouritesController } from './favourites.controller.js';
import { FavouritesService } from './favourites.service.js';
import { ListExportsService } from './list-exports.service.js';
import { ListsController } from './lists.controller.js';
import { ListsService } from './lists.service.js';

@Module({
  imports: [InstallablesModule, SuitesModule],
  controllers: [ListsController, FavouritesController],
  providers: [ListsService, ListExportsService, FavouritesService, DeletedItems],
})
export class ListsModule {}
