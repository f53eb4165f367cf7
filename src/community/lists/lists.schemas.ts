import { z } from 'zod';
import {
  anyInstallableName,
  anyOwnerName,
  line,
  newVersion,
  prose,
  time,
  versionSelector,
} from '../../platform/http/fields.js';
import { PageQuery } from '../../platform/http/pages.js';
import { EditNote, InstallableView } from '../../registry/installables/installables.schemas.js';
import { message, previewed } from '../../registry/publishing/publish.schemas.js';
import { Standing } from '../../registry/revisions/standing/standing.schemas.js';
import { changed } from '../edits/changed.schemas.js';

export const MAX_ITEMS = 200;

const ItemDetails = z.strictObject({
  version: versionSelector.nullish().describe('A public revision. Without one, whatever is the latest'),
  note: line(500).optional(),
});

export const ItemChange = ItemDetails.extend(EditNote.shape);

const Item = ItemDetails.extend({ owner: anyOwnerName, name: anyInstallableName }).meta({ id: 'ListItemRequest' });
const title = line(200).min(1, 'cannot be empty');

export const ListChange = z.strictObject({
  title: title.optional(),
  description: prose(5000).optional(),
  published: z.boolean().optional().describe('Until it is, only its owner sees it'),
  items: z.array(Item).max(MAX_ITEMS).optional().describe('All of them, in order, each installable once'),
  ...EditNote.shape,
});

export const NewList = ListChange.omit({ basedOn: true }).extend({
  owner: anyOwnerName.optional().describe('You, unless a group of yours is named'),
  title,
});

export const ListQuery = PageQuery.extend({
  owner: z.string().toLowerCase().optional(),
  q: z.string().max(200).optional().describe('Part of a title or description'),
  featured: z.enum(['true', 'false', '']).optional(),
  mine: z.enum(['true', '']).optional().describe("Only your own and your groups'"),
  contains: z.string().toLowerCase().optional().describe('An installable, as OWNER/NAME'),
});

const skip = 'Leave out what Galaxy cannot install, instead of refusing';
const skipDiscouraged = 'Leave out what is yanked, broken, replaced or deprecated, or needs something that is';

export const ToolListQuery = z.object({
  skipUninstallable: z.stringbool().default(false).describe(skip),
  skipDiscouraged: z.stringbool().default(false).describe(skipDiscouraged),
});

export const SuiteFromList = z.strictObject({
  owner: anyOwnerName.optional().describe("By default the list's owner if you can act for them, or else you"),
  name: anyInstallableName.describe('A new suite, or one that you maintain'),
  ...previewed,
  version: newVersion.optional(),
  message,
  skipUninstallable: z.boolean().default(false).describe(skip),
  skipDiscouraged: z.boolean().default(false).describe(skipDiscouraged),
});

export const ListView = z
  .object({
    id: z.int(),
    owner: z.string(),
    title: z.string(),
    description: z.string(),
    published: z.boolean(),
    featured: z.boolean(),
    size: z.int().describe('The number of items'),
    createdAt: time,
    updatedAt: time,
  })
  .meta({ id: 'ListSummary' });

export const ListDetail = ListView.extend({
  items: z.array(
    z.object({
      owner: z.string(),
      name: z.string(),
      version: z.string().nullable(),
      note: z.string(),
      installable: InstallableView,
      standing: Standing.nullable().describe('Of the revision that it gives now, if there is one'),
      obstacle: z.string().nullable().describe('Why Galaxy cannot install it'),
      objection: z.string().nullable().describe('Why `skipDiscouraged` would leave it out'),
    }),
  ),
  edit: z.int().nullable().describe('The last edit, to send as `basedOn`'),
  editable: z.boolean().describe('Whether the caller may change it'),
  changed,
}).meta({ id: 'ListDetail' });

export const FavouriteView = z.object({ favourite: z.boolean() }).meta({ id: 'Favourite' });

export type ItemChange = z.infer<typeof ItemChange>;
export type Item = z.infer<typeof Item>;
export type ListChange = z.infer<typeof ListChange>;
export type NewList = z.infer<typeof NewList>;
export type ListQuery = z.infer<typeof ListQuery>;
export type ToolListQuery = z.infer<typeof ToolListQuery>;
export type SuiteFromList = z.infer<typeof SuiteFromList>;
export type ListView = z.infer<typeof ListView>;
export type ListDetail = z.infer<typeof ListDetail>;
export type FavouriteView = z.infer<typeof FavouriteView>;
