import { Injectable } from '@nestjs/common';
import { Database } from '../../platform/database/database.js';
import { insertUnlessTaken } from '../../platform/database/rows.js';
import { PageQuery, Slice } from '../../platform/http/pages.js';
import type { Caller } from '../../registry/access/caller.js';
import { keepInstallable } from '../../registry/installables/find-installable.js';
import { viewInstallables } from '../../registry/installables/installable-views.js';
import { Installable } from '../../registry/installables/installable.entities.js';
import { InstallableView } from '../../registry/installables/installables.schemas.js';
import { Favourite } from './list.entities.js';
import { FavouritesChanged } from './lists.events.js';
import { FavouriteView } from './lists.schemas.js';

@Injectable()
export class FavouritesService {
  constructor(private readonly db: Database) {}

  async list(caller: Caller, page: PageQuery): Promise<Slice<InstallableView>> {
    const [favourites, total] = await this.db.manager.findAndCount(Favourite, {
      where: { userName: caller.name },
      order: { createdAt: 'DESC', installableId: 'DESC' },
      skip: page.offset,
      take: page.limit,
    });
    const ids = favourites.map(({ installableId }) => installableId);
    return new Slice(await viewInstallables(this.db.manager, ids), total, page);
  }

  async show(caller: Caller, { id }: Installable): Promise<FavouriteView> {
    return { favourite: await this.db.manager.existsBy(Favourite, { userName: caller.name, installableId: id }) };
  }

  set(caller: Caller, { id }: Installable, favourite: boolean): Promise<FavouriteView> {
    const row = { userName: caller.name, installableId: id };
    return this.db.write(caller, async (tx) => {
      await keepInstallable(tx, { id });
      const changed = favourite
        ? await insertUnlessTaken(tx, Favourite, row)
        : (await tx.delete(Favourite, row)).affected;
      if (changed) FavouritesChanged.emit(tx, caller, { owner: caller.name });
      return { favourite };
    });
  }
}
