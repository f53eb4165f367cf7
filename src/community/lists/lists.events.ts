import { EventKind } from '../../platform/database/events.js';
import { EditEventKind } from '../edits/edits.events.js';

export const ListCreated = new EditEventKind('list.create');
export const ListUpdated = new EditEventKind('list.update');
export const ListDeleted = new EditEventKind('list.delete');
export const ListFeatured = new EditEventKind('list.feature');
export const ListUnfeatured = new EditEventKind('list.unfeature');

/** Nobody else sees a user's favourites, so even the audit log says only that they changed. */
export const FavouritesChanged = new EventKind<{ owner: string }>('user.favourites');
