import { Module } from '@nestjs/common';
import { type AddedField, addToInstallableViews } from '../../registry/installables/installable-views.js';
import { readBrokenFrom } from '../../registry/revisions/standing/load-facts.js';
import { type AnnotatedView, AnnotationsView, NO_ANNOTATIONS } from './annotations.js';

const ANNOTATIONS_FIELD: AddedField = {
  name: 'annotations',
  schema: AnnotationsView,
  sql: '(SELECT fields FROM annotations WHERE installable_id = i.id)',
  finish(view: AnnotatedView): void {
    view.annotations = { ...NO_ANNOTATIONS, ...view.annotations };
    view.documentationUrl ??= view.annotations.documentationUrl;
  },
};

/** Every view of an installable gets its annotations from this module. The records module edits them. */
@Module({})
export class AnnotationsModule {
  constructor() {
    addToInstallableViews(ANNOTATIONS_FIELD);
    readBrokenFrom("(SELECT fields->'broken' FROM annotations WHERE installable_id = i.id AND fields ? 'broken')");
  }
}
