import { Controller, Delete, Get, Put } from '@nestjs/common';
import { Database, insertUnlessTaken } from '../../platform/database/database.js';
import { Does, ValidQuery } from '../../platform/http/contract.js';
import { pageOf, PageQuery, Slice } from '../../platform/http/pages.js';
import { audit } from '../../registry/audit/audit-log.js';
import { Access, TheCaller, TheInstallable } from '../../registry/auth/access.decorators.js';
import type { Caller } from '../../registry/auth/caller.js';
import type { Installable } from '../../registry/installables/installable.entities.js';
import { viewInstallables } from '../../registry/installables/installable-views.js';
import { InstallableView } from '../../registry/installables/installables.schemas.js';
import { Favourite } from './list.entities.js';
import { FavouriteView } from './lists.schemas.js';

/** Nobody else sees a user's favourites, so even the audit log says only that they changed. */
@Controller('api/v1/me/favourites')
export class FavouritesController {
  constructor(private readonly db: Database) {}

  @Get()
  @Access('self.favourites')
  @Does('List your favourites, the newest first', pageOf(InstallableView))
  async list(@TheCaller() caller: Caller, @ValidQuery(PageQuery) page: PageQuery): Promise<Slice<InstallableView>> {
    const [favourites, total] = await this.db.manager.findAndCount(Favourite, {
      where: { userName: caller.name },
      order: { createdAt: 'DESC', installableId: 'DESC' },
      skip: page.offset,
      take: page.limit,
    });
    const ids = favourites.map(({ installableId }) => installableId);
    return new Slice(await viewInstallables(this.db.manager, ids), total, page);
  }

  @Get(':owner/:name')
  @Access('self.favourites')
  @Does('Tell whether it is a favourite of yours', FavouriteView)
  async show(@TheCaller() caller: Caller, @TheInstallable() { id }: Installable): Promise<FavouriteView> {
    return { favourite: await this.db.manager.existsBy(Favourite, { userName: caller.name, installableId: id }) };
  }

  @Put(':owner/:name')
  @Access('self.favourites')
  @Does('Add a favourite', FavouriteView)
  add(@TheCaller() caller: Caller, @TheInstallable() installable: Installable): Promise<FavouriteView> {
    return this.set(caller, installable, true);
  }

  @Delete(':owner/:name')
  @Access('self.favourites')
  @Does('Remove a favourite', FavouriteView)
  remove(@TheCaller() caller: Caller, @TheInstallable() installable: Installable): Promise<FavouriteView> {
    return this.set(caller, installable, false);
  }

  private set(caller: Caller, { id }: Installable, favourite: boolean): Promise<FavouriteView> {
    const row = { userName: caller.name, installableId: id };
    return this.db.transaction(async (tx) => {
      const changed = favourite
        ? await insertUnlessTaken(tx, Favourite, row)
        : (await tx.delete(Favourite, row)).affected;
      if (changed) await audit(tx, caller, 'user.favourites', { owner: caller.name });
      return { favourite };
    });
  }
}
