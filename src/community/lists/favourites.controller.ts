import { Controller, Delete, Get, Put } from '@nestjs/common';
import { Does, ValidQuery } from '../../platform/http/contract.js';
import { pageOf, PageQuery, Slice } from '../../platform/http/pages.js';
import { Access, TheCaller, TheInstallable } from '../../registry/access/access.decorators.js';
import type { Caller } from '../../registry/access/caller.js';
import type { Installable } from '../../registry/installables/installable.entities.js';
import { InstallableView } from '../../registry/installables/installables.schemas.js';
import { FavouritesService } from './favourites.service.js';
import { KEEP_FAVOURITES } from './list-access.js';
import { FavouriteView } from './lists.schemas.js';

@Controller('api/v1/me/favourites')
export class FavouritesController {
  constructor(private readonly favourites: FavouritesService) {}

  @Get()
  @Access(KEEP_FAVOURITES)
  @Does('List your favourites, the newest first', pageOf(InstallableView))
  list(@TheCaller() caller: Caller, @ValidQuery(PageQuery) page: PageQuery): Promise<Slice<InstallableView>> {
    return this.favourites.list(caller, page);
  }

  @Get(':owner/:name')
  @Access(KEEP_FAVOURITES)
  @Does('Tell whether it is a favourite of yours', FavouriteView)
  show(@TheCaller() caller: Caller, @TheInstallable() installable: Installable): Promise<FavouriteView> {
    return this.favourites.show(caller, installable);
  }

  @Put(':owner/:name')
  @Access(KEEP_FAVOURITES)
  @Does('Add a favourite', FavouriteView)
  add(@TheCaller() caller: Caller, @TheInstallable() installable: Installable): Promise<FavouriteView> {
    return this.favourites.set(caller, installable, true);
  }

  @Delete(':owner/:name')
  @Access(KEEP_FAVOURITES)
  @Does('Remove a favourite', FavouriteView)
  remove(@TheCaller() caller: Caller, @TheInstallable() installable: Installable): Promise<FavouriteView> {
    return this.favourites.set(caller, installable, false);
  }
}
