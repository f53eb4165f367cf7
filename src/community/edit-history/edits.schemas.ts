import { z } from 'zod';
import { InstallableRef, time } from '../../platform/http/fields.js';
import { PageQuery } from '../../platform/http/pages.js';
import { EditNote } from '../../registry/installables/installables.schemas.js';
import { EDIT_ACTIONS } from '../edits/edit.entity.js';

const id = z.coerce.number().pipe(z.int32().positive());

export const EditFilter = z.object({
  owner: z.string().toLowerCase().optional().describe('Of an installable or a list'),
  name: z.string().toLowerCase().optional().describe('Of an installable'),
  list: id.optional(),
  author: z.string().toLowerCase().optional(),
  layer: z.enum(['record', 'annotations', 'list', '']).optional(),
  patrolled: z.enum(['true', 'false', '']).optional(),
});

export const EditQuery = EditFilter.extend(PageQuery.shape);
export const DiffQuery = z.object({ from: id.optional().describe('By default the edit before') });
export const Undo = EditNote.pick({ comment: true });
export const Revert = EditNote.extend({
  layer: z.enum(['record', 'annotations']).optional().describe('Only this one. The record is for maintainers'),
});

export const EditView = z
  .object({
    id: z.int(),
    at: time,
    installable: InstallableRef.nullable(),
    list: z.object({ id: z.int(), title: z.string() }).nullable(),
    author: z.string().nullable().describe('Null where it is hidden from you, like the comment'),
    comment: z.string().nullable(),
    action: z.enum(EDIT_ACTIONS),
    target: z.int().nullable().describe('The edit that it reverts to, undoes or hides'),
    fields: z.array(z.string()).describe('What it changed, such as `annotations.broken`'),
    hidden: z.boolean(),
    patrolled: z.boolean(),
  })
  .meta({ id: 'Edit' });

const state = z
  .record(z.string(), z.record(z.string(), z.unknown()))
  .describe('The layers `record` and `annotations`, or `list`, without their empty fields');

export const EditDetail = EditView.extend({ state }).meta({ id: 'EditDetail' });

export const DiffView = z
  .object({
    from: z.int().nullable().describe('Null where nothing came before'),
    to: z.int(),
    before: state,
    after: state,
    patch: z
      .array(z.object({ op: z.enum(['add', 'remove', 'replace']), path: z.string(), value: z.unknown().optional() }))
      .describe('A JSON Patch (RFC 6902) from `before` to `after`'),
  })
  .meta({ id: 'EditDiff' });

export const EditOutcome = z
  .object({ edit: EditView.nullable().describe('The new edit; null if there was nothing to change') })
  .meta({ id: 'EditOutcome' });

export type EditFilter = z.infer<typeof EditFilter>;
export type EditQuery = z.infer<typeof EditQuery>;
export type DiffQuery = z.infer<typeof DiffQuery>;
export type Undo = z.infer<typeof Undo>;
export type Revert = z.infer<typeof Revert>;
export type EditView = z.infer<typeof EditView>;
export type EditDetail = z.infer<typeof EditDetail>;
export type DiffView = z.infer<typeof DiffView>;
export type EditOutcome = z.infer<typeof EditOutcome>;
